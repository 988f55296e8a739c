namespace EdgeBci.Models.Design;

/// <summary>The runtime's timing for one sample rate. The trainer sees the signal on the same schedule.</summary>
/// <param name="Rate">Frames a second.</param>
/// <param name="Halvings">Stages that each filter by [1 2 1]/4 and keep every second sample.</param>
/// <param name="Hop">Working samples between decisions. An even number, since power is taken from every second one.</param>
internal sealed record Schedule(double Rate, int Halvings, int Hop)
{
    public const int HopsPerWindow = 2;

    // Below twice 60 Hz, mains would alias toward the beta band.
    private const double LowestWorkingRate = 120;
    private const int DecisionsPerSecond = 4;

    /// <summary>The mains frequency that is taken out of the frames before all else, or 0.</summary>
    public int NotchHz { get; init; }

    /// <summary>The rate at which the band-pass runs.</summary>
    public double WorkingRate => Rate / (1 << Halvings);

    public int HopFrames => Hop << Halvings;

    public double HopSeconds => HopFrames / Rate;

    public static Schedule For(double rate)
    {
        int halvings = Math.Max(0, (int)Math.Floor(Math.Log2(rate / LowestWorkingRate)));
        return new Schedule(rate, halvings, (int)(rate / (1 << halvings) / DecisionsPerSecond) & ~1);
    }
}
