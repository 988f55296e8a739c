using System.Globalization;

namespace EdgeBci.Training.Methods;

/// <summary>A setting of a method. Its values are text: a number in the invariant culture, or one of its words.</summary>
/// <param name="Grid">What is tried when no value is given. A grid of one value is a plain default.</param>
internal sealed record HyperParameter(string Name, string Meaning, IReadOnlyList<string> Grid)
{
    /// <summary>The numbers that are allowed, ends included. Without it, only words are.</summary>
    public (double Least, double Most)? Range { get; init; }

    public bool IsWhole { get; init; }

    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>What may be given, as a phrase.</summary>
    public string Allowed => string.Join(" or ", Range is var (least, most)
        ? [$"a {(IsWhole ? "whole " : "")}number from {Format(least)} to {Format(most)}", .. Words]
        : Words);

    public static HyperParameter Number(string name, string meaning, (double, double) range, params IEnumerable<double> grid) =>
        new(name, meaning, [.. grid.Select(Format)]) { Range = range };

    public static HyperParameter Count(string name, string meaning, (int, int) range, params IEnumerable<int> grid) =>
        Number(name, meaning, range, grid.Select(value => (double)value)) with { IsWhole = true };

    /// <summary>A choice among words, of which the first is the default.</summary>
    public static HyperParameter Choice(string name, string meaning, params string[] words) =>
        new(name, meaning, [words[0]]) { Words = words };

    /// <summary>0, then 2^first, and so on up to 2^last.</summary>
    public static IEnumerable<double> ZeroAndPowersOfTwo(int first, int last) =>
        [0, .. Enumerable.Range(first, last - first + 1).Select(exponent => Math.ScaleB(1, exponent))];

    /// <summary>first / 10 to last / 10, in tenths.</summary>
    public static IEnumerable<double> Tenths(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(tenths => tenths / 10.0);

    public static string Format(double value) => (value + 0.0).ToString("0.####################", CultureInfo.InvariantCulture);

    /// <summary>Reads one value, or several to search among, separated by spaces or semicolons. 2^-3 means 0.125.</summary>
    /// <exception cref="InputException">A value is not allowed.</exception>
    public IReadOnlyList<string> Parse(string text, string method)
    {
        string[] values = text.Replace(';', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. values.DefaultIfEmpty("").Select(value => Canonical(value) ?? throw new InputException(
            $"'{value}' is not a value for {Name} ({Meaning}) of method {method}. Give {Allowed}.")).Distinct()];
    }

    private string? Canonical(string text)
    {
        if (Words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return known;
        }

        bool isPower = text.StartsWith("2^", StringComparison.Ordinal);
        if (Range is not var (least, most)
            || !double.TryParse(isPower ? text[2..] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return null;
        }

        value = isPower ? Math.Pow(2, value) : value;
        return value >= least && value <= most && (!IsWhole || double.IsInteger(value)) ? Format(value) : null;
    }
}
