using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>What a model holds of one read-out, besides its weights. All are Q16.</summary>
internal sealed class ReadoutConstants(ByteReader reader, ref bool valid)
{
    public readonly int Bias = Format2Layout.Read(reader, -Format2Layout.MaxWeight, Format2Layout.MaxWeight, ref valid);

    /// <summary>The score at which adaptation holds the running mean.</summary>
    public readonly int Mean = Format2Layout.Read(reader, -Format2Layout.MaxWeight, Format2Layout.MaxWeight, ref valid);

    /// <summary>The scores' standard deviation in the calibration: the unit of every limit on this read-out.</summary>
    public readonly int Spread = Format2Layout.Read(reader, 0, 16 * Fixed.OneQ16, ref valid);
}
