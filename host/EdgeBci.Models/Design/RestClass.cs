namespace EdgeBci.Models.Design;

/// <summary>One movement against rest is a switch: only the movement is a command.</summary>
internal static class RestClass
{
    private static readonly string[] Names = ["rest", "idle", "relax", "baseline", "none", "nothing"];

    /// <summary>The movement, if exactly one of the two classes is named as rest.</summary>
    public static int? OnlyCommand(IReadOnlyList<string> classNames) => (IsRest(classNames[0]), IsRest(classNames[1])) switch
    {
        (true, false) => 1,
        (false, true) => 0,
        _ => null,
    };

    private static bool IsRest(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);
}
