using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>Weighted sums over the hops since the last update of the whitener.</summary>
internal sealed class CovarianceSums
{
    /// <summary>Lower triangle of the sum of z z' over the whitened samples, Q24.</summary>
    public readonly long[][] Products;

    /// <summary>Each channel's variance over its tracked level, summed over the hops, Q12.</summary>
    public readonly long[] Levels;

    /// <summary>The hops' total weight, Q8.</summary>
    public int Weight;

    public CovarianceSums(int channels, int rank)
    {
        Levels = new long[channels];
        Products = new long[rank][];
        for (int i = 0; i < rank; i++)
        {
            Products[i] = new long[i + 1];
        }
    }

    /// <summary>
    /// Adds scale * z z', with the scale in Q16. A capped hop has no term above 2^36, so the sums cannot overflow.
    /// </summary>
    public void Add(long[] z, long scale)
    {
        for (int i = z.Length - 1; i >= 0; i--)
        {
            long[] row = Products[i];
            long scaled = (z[i] * scale) >> 16;
            for (int j = i; j >= 0; j--)
            {
                row[j] += scaled * z[j];
            }
        }
    }

    public void Clear()
    {
        Rows.Clear(Products);
        Array.Clear(Levels, 0, Levels.Length);
        Weight = 0;
    }

    public void Transfer(StateCodec codec)
    {
        foreach (long[] row in Products)
        {
            codec.Longs(row);
        }

        codec.Narrow(Levels);
        Weight = codec.Int(Weight);
    }
}
