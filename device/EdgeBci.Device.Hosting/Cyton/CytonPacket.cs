using System.Runtime.CompilerServices;

namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>
/// Eight channels from a Cyton. The index is the packet's counter without its wraps, as far as the counter shows them.
/// </summary>
internal readonly record struct CytonPacket(long Index, CytonPacket.Codes Samples)
{
    public const int Bytes = 33;
    public const int SampleBytes = 24;
    public const int PerSecond = 250;

    [InlineArray(SampleBytes)]
    internal struct Codes
    {
        private byte _first;
    }
}
