using System.Text.RegularExpressions;

namespace EdgeBci.Recordings.Tables;

/// <summary>A column's heading, parted from a unit that follows it: "C3 (uV)", "time [ms]", "C3_uV".</summary>
internal sealed partial record ColumnName(string Text, string Name, string Unit)
{
    /// <summary>Only its letters and digits, in lower case.</summary>
    public string Key => string.Concat(Name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Null unless the unit is one of time.</summary>
    public double? TicksPerSecond => Unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e3,
        "us" or "\u00B5s" or "\u03BCs" or "microseconds" => 1e6,
        "ns" or "nanoseconds" => 1e9,
        _ => null,
    };

    public static ColumnName Parse(string text) => WithUnit().Match(text) is { Success: true } match
        ? new ColumnName(text, match.Groups["name"].Value.Trim(), match.Groups["unit"].Value.Trim())
        : new ColumnName(text, text, "");

    [GeneratedRegex(
        @"^(?<name>[^(\[]*)[(\[](in )?(?<unit>[^()\[\]0-9]*)[)\]]$|^(?<name>.*)[ _/](?<unit>[uµμmn]V|V|[uµμmn]?s|sec)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithUnit();
}
