namespace EdgeBci.Core.Format1;

/// <summary>The sections and limits of a format 1 image.</summary>
internal static class Format1Layout
{
    public const int Version = 1;

    public const int SignalSection = 1;
    public const int BandSection = 2;
    public const int ReadoutSection = 3;
    public const int CommandSection = 4;
    public const int NotchSection = 5;

    public const int MaxBands = 9;
    public const int MaxFilters = 64;
    public const int MinHop = 12;
    public const int MaxHop = 64;
    public const int MaxHalvings = 9;

    /// <summary>The largest a2 of a section, Q16: 31/32.</summary>
    public const int MaxPoleRadiusSquared = 63488;

    /// <summary>The largest channel level: 1.5 mV, in counts Q4.</summary>
    public const int MaxLevel = 1 << 20;

    /// <summary>The largest weight: 4,096, in Q16.</summary>
    public const int MaxWeight = 1 << 28;
}
