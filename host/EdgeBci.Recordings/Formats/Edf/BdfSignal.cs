namespace EdgeBci.Recordings.Formats.Edf;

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
