using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Headsets;

/// <summary>What a simulated device samples, and how fast.</summary>
internal sealed record SimulationOptions
{
    public WearerOptions Wearer { get; init; } = new();

    /// <summary>Played in place of the wearer. When it ends, the amplifier falls silent.</summary>
    public IElectrodeSignal? Signal { get; init; }

    /// <summary>They strike between the scalp and the chip, timed from the first conversion.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public SimulatedBoardOptions Board { get; init; } = new();

    public IReadOnlyList<BoardFault> BoardFaults { get; init; } = [];

    /// <summary>Runs format 1 alone, as a stock ESP32 or a Pi of release 1 does.</summary>
    public bool Format1Only { get; init; }

    /// <summary>Simulated seconds for each real one.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>
    /// Called on the device's thread before each sample, with its number on the device's clock: the moment to cue the wearer.
    /// </summary>
    public Action<Wearer, long>? BeforeSample { get; init; }
}
