using System.Text;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Client;

/// <summary>What a device says of itself when it is greeted.</summary>
/// <param name="Rate">Nominal frames a second.</param>
/// <param name="Simulated">Whether its amplifier is a simulation.</param>
internal sealed record DeviceInfo(string Board, string Firmware, int Inputs, int Rate, bool Simulated, int MaxPayload)
{
    /// <summary>The formats of model that it runs.</summary>
    public IReadOnlyList<int> FormatVersions { get; init; } = [1];

    public bool Runs(int format) => FormatVersions.Contains(format);

    public static DeviceInfo From(Greeting greeting) => new(
        Encoding.UTF8.GetString(greeting.Board),
        Encoding.UTF8.GetString(greeting.Firmware),
        greeting.Inputs,
        greeting.Rate,
        greeting.Simulated,
        Math.Clamp(greeting.MaxPayload, Packet.MinPayload, Packet.MaxPayload))
    {
        FormatVersions = [.. Enumerable.Range(1, Math.Max(greeting.NewestFormat, 1))],
    };
}
