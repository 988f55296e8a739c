using EdgeBci.Client;
using EdgeBci.Simulator.Headsets;

namespace EdgeBci.Link.Devices;

/// <summary>How to reach a device, or to start one inside this process.</summary>
internal sealed record LinkOptions : ConnectionOptions
{
    /// <summary>
    /// Where <c>sim</c> and <c>cyton:</c> keep their model, settings and flight log. If null, <c>sim</c> keeps nothing.
    /// </summary>
    public string? Store { get; init; }

    public SimulationOptions Simulation { get; init; } = new();
}
