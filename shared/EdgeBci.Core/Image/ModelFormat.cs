namespace EdgeBci.Core;

/// <summary>The constants of the model image, whose bytes docs/model.md lays out.</summary>
internal static class ModelFormat
{
    /// <summary>"EBCI", little-endian.</summary>
    public const int Magic = 0x49434245;

    public const int Version = 1;

    /// <summary>Magic, version and length.</summary>
    public const int HeaderBytes = 10;

    public const int SignalSection = 1;
    public const int BandSection = 2;
    public const int ReadoutSection = 3;
    public const int CommandSection = 4;
    public const int NotchSection = 5;

    /// <summary>A reader skips a section that it does not know only if its type has this bit.</summary>
    public const int Optional = 0x80;

    public const int KnownAnswerSection = Optional | 1;
    public const int TrainingSection = Optional | 2;

    public const int MinChannels = 2;
    public const int MaxChannels = 64;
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
