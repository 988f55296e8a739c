using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>A read-out's bias, its mean and standard deviation over the calibration (Q16), and how long it remembers.</summary>
internal sealed class ReadoutSettings(int bias, int mean, int spread, int reach, int memoryHops)
{
    public readonly int Bias = bias, Mean = mean, Spread = spread, MemoryHops = memoryHops;

    /// <summary>How far the wearer can move the mean, by one-sided use or by rest, in standard deviations, Q12.</summary>
    public readonly int Reach = reach;

    public bool Valid => Spread >= 0 && Spread <= Format1Layout.MaxWeight && MemoryHops > 0;

    public static ReadoutSettings Read(ByteReader reader) =>
        new(reader.Int32(), reader.Int32(), reader.Int32(), reader.UInt16(), reader.UInt16());
}
