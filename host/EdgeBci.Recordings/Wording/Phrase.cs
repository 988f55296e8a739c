using System.Globalization;
using System.Runtime.CompilerServices;

namespace EdgeBci.Recordings.Wording;

/// <summary>
/// Text that may speak of settings and operations: <c>$"Leave out {name} with {Setting.Channels}."</c>. Only the type of a hole
/// makes it a term, so users' text stays text. Over several lines, every piece needs its <c>$</c>.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount)
{
    // Each is a string or a Term.
    private readonly List<object> _parts = new((2 * formattedCount) + Math.Min(literalLength, 1));

    public IEnumerable<Term> Terms => _parts.OfType<Term>();

    public static implicit operator Phrase(string text) => (Phrase)$"{text}";

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted(Setting setting) => _parts.Add(setting.Term);

    public void AppendFormatted(Operation operation) => _parts.Add(operation.Term);

    public void AppendFormatted(Phrase? phrase) => _parts.AddRange(phrase?._parts ?? []);

    public void AppendFormatted<T>(T value, string? format = null) =>
        _parts.Add((value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? value?.ToString() ?? "");

    public string Text(Func<Term, string> name) => string.Concat(_parts.Select(part => part is Term term ? name(term) : part));
}
