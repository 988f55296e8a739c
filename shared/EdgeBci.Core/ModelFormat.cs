namespace EdgeBci.Core;

/// <summary>What the images of every version share: the envelope, and the sections that no runtime reads.</summary>
internal static class ModelFormat
{
    /// <summary>"EBCI", little-endian.</summary>
    public const int Magic = 0x49434245;

    public const int NewestVersion = 2;

    /// <summary>Magic, version and length.</summary>
    public const int HeaderBytes = 10;

    /// <summary>A reader skips a section that it does not know only if its type has this bit.</summary>
    public const int Optional = 0x80;

    public const int KnownAnswerSection = Optional | 1;
    public const int TrainingSection = Optional | 2;

    public const int MinChannels = 2;
    public const int MaxChannels = 64;
    public const int MaxClasses = 4;
}
