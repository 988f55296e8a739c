using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Format2;

namespace EdgeBci.Models.Design;

/// <summary>The runtime's timing for one sample rate. The trainer sees the signal on the same schedule.</summary>
/// <param name="Rate">Frames a second.</param>
/// <param name="Halvings">How often the rate is halved, down to the working rate.</param>
/// <param name="Hop">Working samples between decisions. An even number, since power is taken from every second one.</param>
internal sealed record Schedule(double Rate, int Halvings, int Hop)
{
    public const int HopsPerWindow = 2;

    // Below twice 60 Hz, mains would alias toward the beta band.
    private const double LowestWorkingRate = 120;
    private const int DecisionsPerSecond = 4;

    /// <summary>The format of the runtime, whose front end the signal passes.</summary>
    public int Format { get; init; } = ModelFormat.NewestVersion;

    /// <summary>The mains frequency that format 1 takes out before all else, or 0. Format 2 always takes out both.</summary>
    public int NotchHz { get; init; }

    /// <summary>The rate at which the band-pass runs.</summary>
    public double WorkingRate => Rate / (1 << Halvings);

    public int HopFrames => Hop << Halvings;

    public double HopSeconds => HopFrames / Rate;

    /// <summary>Whether a hop has enough samples for the runtime, and not too many frames.</summary>
    public bool CanRun => Format == Format1Layout.Version
        ? Hop >= Format1Layout.MinHop && Halvings <= Format1Layout.MaxHalvings
        : Hop >= Format2Layout.MinHop && Halvings <= Format2Layout.MaxHalvings && Rate <= MainsFilter.HighestRate;

    public static Schedule For(double rate)
    {
        int halvings = Math.Max(0, (int)Math.Floor(Math.Log2(rate / LowestWorkingRate)));
        return new Schedule(rate, halvings, (int)(rate / (1 << halvings) / DecisionsPerSecond) & ~1);
    }
}
