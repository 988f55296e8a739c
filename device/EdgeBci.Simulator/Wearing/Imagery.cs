namespace EdgeBci.Simulator.Wearing;

/// <summary>The movement that the simulated wearer imagines.</summary>
internal enum Imagery
{
    Rest,
    Left,
    Right,
    Hands,
    Feet,
}

internal static class Imageries
{
    /// <summary>The event code in recordings: "left", "right", "hands", "feet" or "rest".</summary>
    public static string Name(this Imagery imagery) => imagery.ToString().ToLowerInvariant();

    /// <summary>Null for a name that is no movement of the wearer's.</summary>
    public static Imagery? Find(string name) => Enum.GetValues<Imagery>()
        .Select(imagery => (Imagery?)imagery)
        .FirstOrDefault(imagery => string.Equals(imagery?.Name(), name, StringComparison.OrdinalIgnoreCase));
}
