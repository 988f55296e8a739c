using EdgeBci.Device.Ads1299;

namespace EdgeBci.Simulator.Ads1299;

/// <summary>How a simulated board is built, and how it differs from the ideal.</summary>
internal sealed record SimulatedBoardOptions
{
    /// <summary>Counts are exactly the signal's, rounded: no noise, and no voltage from the lead-off current.</summary>
    public static SimulatedBoardOptions Ideal { get; } = new() { Noise = 0, ContactOhms = 0 };

    public int Seed { get; init; } = 1;

    /// <summary>A multiple of the data sheet's typical noise.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>0.01 is an oscillator that runs 1% fast.</summary>
    public double ClockError { get; init; }

    /// <summary>The same for a second chip, unless it shares the first one's clock.</summary>
    public double SecondClockError { get; init; }

    public bool SharedClock { get; init; }

    public ReferenceWiring Reference { get; init; } = ReferenceWiring.Srb1;

    /// <summary>Every electrode's impedance at first.</summary>
    public double ContactOhms { get; init; } = 20_000;

    public int SeriesOhms { get; init; }

    public int SpiHertz { get; init; } = 2_000_000;
}
