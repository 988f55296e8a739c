namespace EdgeBci.Recordings.Writing;

/// <summary>What a BDF+ file will hold.</summary>
internal sealed record BdfLayout(double Rate, IReadOnlyList<BdfSignal> Signals)
{
    /// <summary>For an ADS1299 at <paramref name="gain"/>. The file spans its range, and gives back its counts exactly.</summary>
    public BdfLayout(double rate, IEnumerable<string> channels, int gain = 24)
        : this(rate, [.. channels.Select(name => BdfSignal.OfAmplifier(name, gain))])
    {
    }

    /// <summary>Null withholds the date, so that the same samples give the same bytes.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Keeps each frame's rail and lead-off bits and marks in extra signals, for an exact replay.</summary>
    public bool KeepFlags { get; init; }

    /// <summary>The most seconds in a record, which is the most that a kill can cost.</summary>
    public double LongestRecord { get; init; } = 1;

    /// <summary>The room for annotations in each record. Those that do not fit wait for the next.</summary>
    public int AnnotationBytes { get; init; } = 480;

    /// <summary>If it is known, a record length that divides it is preferred, so that the file needs no padding.</summary>
    public long? TotalSamples { get; init; }
}

/// <summary>One signal of a BDF file. The limits are numbers that fit the header's eight characters.</summary>
internal sealed record BdfSignal(string Label, string Unit, double Minimum, double Maximum)
{
    public const int Lowest = -(1 << 23);
    public const int Highest = (1 << 23) - 1;

    /// <summary>In microvolts.</summary>
    public const double Gain24Range = 187_500;

    /// <summary>The counts of gain 24 in each step, if the range is an ADS1299's; otherwise 0.</summary>
    public int CountsPerStep { get; } =
        Unit == "uV" && Minimum == -Maximum && double.IsInteger(Maximum / Gain24Range) ? (int)(Maximum / Gain24Range) : 0;

    /// <summary>1,000 for microvolts that are too many for the header, and so are stored as millivolts.</summary>
    public double ValuesPerUnit { get; init; } = 1;

    public static BdfSignal OfAmplifier(string name, int gain) => gain > 0 && 24 % gain == 0
        ? new BdfSignal(name, "uV", -Gain24Range * 24 / gain, Gain24Range * 24 / gain)
        : throw new ArgumentOutOfRangeException(nameof(gain), gain, "The gain must divide 24.");

    public int ToStep(double value)
    {
        double step = CountsPerStep > 0
            ? value / Maximum * -Lowest
            : (((value / ValuesPerUnit) - Minimum) / (Maximum - Minimum) * ((double)Highest - Lowest)) + Lowest;
        return (int)Math.Clamp(Math.Round(step), Lowest, Highest);
    }
}
