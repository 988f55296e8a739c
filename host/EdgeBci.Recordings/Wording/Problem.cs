using System.Diagnostics.CodeAnalysis;

namespace EdgeBci.Recordings.Wording;

/// <summary>What is wrong, and what to do about it, in an error or a warning. A <see cref="Vocabulary"/> words it.</summary>
internal sealed record Problem(Phrase Cause, Phrase? Remedy = null)
{
    /// <summary>Text that names no setting reads the same everywhere.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Problem?(string? text) => text is null ? null : new(Cause: text);

    /// <summary>The same, led by <paramref name="context"/>, such as the file's name and a colon.</summary>
    public Problem After(string context) => this with { Cause = $"{context} {Cause}" };

    public bool Equals(Problem? other) => ToString() == other?.ToString();

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Vocabulary.CommandLine.Say(this);
}
