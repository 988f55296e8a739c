namespace EdgeBci.Recordings.Reading;

internal static class Units
{
    /// <summary>Microvolts in one of the unit, or null if it is not a voltage.</summary>
    public static double? Microvolts(string unit) => unit.Trim().ToLowerInvariant().TrimEnd('s') switch
    {
        "nv" or "nanovolt" => 1e-3,

        // The last two are the micro sign in Shift-JIS and in UTF-8, read as Windows-1252.
        "uv" or "\u00B5v" or "\u03BCv" or "microv" or "microvolt" or "uvolt" or "\u0192\u00EAv" or "\u00E2\u00B5v" => 1,
        "mv" or "millivolt" => 1e3,
        "v" or "volt" => 1e6,
        _ => null,
    };

    /// <summary>Whether a unit field says nothing.</summary>
    public static bool IsBlank(string unit) => unit.Trim().ToLowerInvariant() is "" or "-" or "?" or "n/a" or "unknown";
}
