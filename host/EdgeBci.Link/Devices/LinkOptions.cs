using EdgeBci.Client;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;
using EdgeBci.Simulator.Headsets;

namespace EdgeBci.Link.Devices;

/// <summary>How to reach a device, or to start one inside this process.</summary>
internal sealed record LinkOptions : ConnectionOptions
{
    /// <summary>
    /// Where a device inside this process keeps its model, settings and flight log. If null, <c>sim</c> keeps nothing.
    /// </summary>
    public string? Store { get; init; }

    public SimulationOptions Simulation { get; init; } = new();

    /// <summary>What overrides an LSL stream's own rate, unit and names.</summary>
    public ReadOptions Signal { get; init; } = ReadOptions.Default;

    /// <summary>Is told what is doubtful about an LSL stream.</summary>
    public Action<Problem>? Warn { get; init; }
}
