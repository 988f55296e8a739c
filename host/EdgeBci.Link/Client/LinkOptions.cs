using EdgeBci.Device.Hosting;
using EdgeBci.Device.Hosting.Links;
using EdgeBci.Simulator.Headsets;

namespace EdgeBci.Link.Client;

/// <summary>How to reach a device.</summary>
internal sealed record LinkOptions
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(5);

    public int Baud { get; init; } = SerialLine.DefaultBaud;

    /// <summary>How long a device may be silent. If null, <see cref="DefaultTimeout"/>, and longer while ssh logs in.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>A file that <c>ssh</c> reads in place of the user's own configuration.</summary>
    public string? SshConfig { get; init; }

    /// <summary>
    /// Where <c>sim</c> and <c>cyton:</c> keep their model, settings and flight log. If null, <c>sim</c> keeps nothing.
    /// </summary>
    public string? Store { get; init; }

    public SimulationOptions Simulation { get; init; } = new();
}
