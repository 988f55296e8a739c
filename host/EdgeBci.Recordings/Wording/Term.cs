namespace EdgeBci.Recordings.Wording;

/// <summary>What a <see cref="Vocabulary"/> is asked to name: an operation, a setting with or without a value, or both.</summary>
internal sealed record Term(string? Operation, string? Setting, object? Value);
