using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>What the signal path multiplies by: the day's whitener and filters, with the lost electrodes folded out.</summary>
internal sealed class Projection(int channels, int rank, int filters)
{
    /// <summary>Rank x channels, in the format of <see cref="ModelBand.WhitenerColumns"/>.</summary>
    public readonly long[][] Whitener = Rows.Matrix(rank, channels);

    /// <summary>Features x channels, in the same format.</summary>
    public readonly long[][] Filters = Rows.Matrix(filters, channels);

    /// <summary>The share of each filter's variance that the remaining electrodes can predict, Q16.</summary>
    public readonly long[] Kept = new long[filters];

    public readonly long[] LnKept = new long[filters];

    /// <summary>Bit c: channel c is folded out.</summary>
    public long Lost;

    /// <summary>Dimensions left in the whitened space.</summary>
    public int Rank = rank;

    public void CopyFrom(Projection other)
    {
        Rows.Copy(other.Whitener, Whitener);
        Rows.Copy(other.Filters, Filters);
        Array.Copy(other.Kept, Kept, Kept.Length);
        Array.Copy(other.LnKept, LnKept, LnKept.Length);
        Lost = other.Lost;
        Rank = other.Rank;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Narrow(Whitener);
        codec.Narrow(Filters);
        codec.Narrow(Kept);
        codec.Narrow(LnKept);
        Lost = codec.Long(Lost);
        Rank = codec.Int(Rank);
    }
}
