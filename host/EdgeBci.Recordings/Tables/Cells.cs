using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Tables;

/// <summary>What the cells of a text table can hold.</summary>
internal static partial class Cells
{
    private const int LongestValue = 64;

    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Empty, or one of the ways in which programs write "no value".</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[^1]) && Missing().IsMatch(cell));

    /// <summary>
    /// Reads a number in the table's own style, or NaN for no value. Digits may be grouped only before a decimal mark.
    /// </summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, bool decimalComma, out double value)
    {
        NumberFormatInfo format = decimalComma ? Comma : NumberFormatInfo.InvariantInfo;
        if (double.TryParse(cell, NumberStyles.Float, format, out value))
        {
            value = double.IsFinite(value) ? value : double.NaN;
            return true;
        }

        value = double.NaN;
        if (IsMissing(cell))
        {
            return true;
        }

        if (cell is not [(>= '0' and <= '9') or '-' or '\u2212', ..])
        {
            return false;
        }

        string plain = cell.ToString().Replace('\u2212', '-');
        if (Grouped().Match(plain) is { Success: true } match && match.Groups["group"].Value != format.NumberDecimalSeparator)
        {
            plain = plain.Replace(match.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        return double.TryParse(plain, NumberStyles.Float, format, out value) && double.IsFinite(value);
    }

    /// <summary>Whether the cell is a number in either style, or a time.</summary>
    public static bool IsValue(string cell) =>
        cell.Length <= LongestValue && !IsMissing(cell)
            && (TryNumber(cell, false, out _) || TryNumber(cell, true, out _) || TryTime(cell, out _));

    /// <summary>
    /// Whether it has only digits and the marks that go with them, as "(12.5)" and "61.379.360" do, and is no date.
    /// </summary>
    public static bool ResemblesNumber(string cell) => NumberLike().IsMatch(cell);

    /// <summary>
    /// Reads a time of day, perhaps after a date, as seconds. The date is ignored, since its order is anyone's guess.
    /// </summary>
    public static bool TryTime(ReadOnlySpan<char> cell, out double seconds)
    {
        seconds = 0;
        if (!cell.Contains(':') || Clock().Match(cell.ToString()) is not { Success: true } match)
        {
            return false;
        }

        double Part(string name) => Numbers.TryParse(match.Groups[name].Value, out double part) ? part : 0;
        double hours = match.Groups["half"].Value.ToUpperInvariant() switch
        {
            "AM" => Part("h") % 12,
            "PM" => (Part("h") % 12) + 12,
            _ => Part("h"),
        };
        seconds = (hours * 3600) + (Part("m") * 60) + Part("s");
        return true;
    }

    [GeneratedRegex(@"^([-+]?(nan|inf|infinity|∞)|n/?a|null|none|#(n/a|nv|value!|div/0!|num!|ref!|name\?))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^(?![0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2,4}$)[-+(]?[0-9][0-9.,' ]*[-)%]?( ?[uµm]?V)?$")]
    private static partial Regex NumberLike();

    // A space or an apostrophe can only be grouping; a point or a comma could be a decimal mark, unless one follows.
    [GeneratedRegex(
        @"^-?[1-9][0-9]{0,2}((?<group>[\u00A0\u202F'’])[0-9]{3}(\k<group>[0-9]{3})*([.,][0-9]+)?"
        + @"|(?<group>[., ])[0-9]{3}(\k<group>[0-9]{3})*(?!\k<group>)[.,][0-9]+)$")]
    private static partial Regex Grouped();

    [GeneratedRegex(
        @"^([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}[ T]+)?"
        + @"((?<h>[0-9]{1,2}):)?(?<m>[0-9]{1,2}):(?<s>[0-9]{2}([.,][0-9]+)?) ?(?<half>[AP]M)?(Z|[-+][0-9:]{2,5})?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();
}
