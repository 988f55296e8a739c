using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// Makes a <see cref="Projection"/> from the whitener T, a slice at a time. Replacing a lost channel by its regression on
/// the others is the same as projecting its column of T out of the whitened space, so the signal path gains no work.
/// </summary>
internal sealed class ProjectionBuilder(ModelBand band, long[][] columns)
{
    private const int OneQ20 = 1 << 20;

    /// <summary>The projector on to what the remaining channels span, Q20.</summary>
    public readonly long[][] Keep = Rows.Matrix(band.Rank, band.Rank);

    private readonly long[] _column = new long[band.Rank];
    private readonly long[] _filtered = new long[band.Filters.Length];

    /// <summary>One to begin, two for each channel that can be lost (half of them), two a column and one a filter.</summary>
    public int Slices => 1 + FoldingSlices + (2 * columns.Length) + band.Filters.Length;

    private int FoldingSlices => columns.Length & ~1;

    public void Run(int slice, Projection target)
    {
        int half = slice - 1 - FoldingSlices;
        if (slice == 0)
        {
            Begin(target);
        }
        else if (half >= 2 * columns.Length)
        {
            MeasureKept(half - (2 * columns.Length), target);
        }
        else if (half >= 0 && (half & 1) == 0)
        {
            FillWhitener(half >> 1, target);
        }
        else if (half >= 0)
        {
            Rows.Multiply(band.Filters, _column, _filtered, 14, int.MaxValue);
            Scatter(_filtered, target.Filters, half >> 1);
        }
        else if (target.Lost != 0 && (slice & 1) != 0)
        {
            FindDirection(NthSetBit(target.Lost, slice >> 1));
        }
        else if (target.Lost != 0)
        {
            FoldOut(target);
        }
    }

    public void Begin(Projection target)
    {
        target.Rank = band.Rank;
        Rows.Clear(Keep);
        for (int i = 0; i < Keep.Length; i++)
        {
            Keep[i][i] = OneQ20;
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Narrow(Keep);
        codec.Narrow(_column);
    }

    // What is left of the channel's column, scaled to a largest element of 1 in Q20; or zeros, if the others already span it.
    private void FindDirection(int channel)
    {
        long[] u = _column;
        if (channel >= columns.Length)
        {
            Array.Clear(u, 0, u.Length);
            return;
        }

        Rows.Multiply(Keep, columns[channel], u, 20, int.MaxValue);
        long left = Largest(u);
        bool spanned = left <= Largest(columns[channel]) >> 10;
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = spanned ? 0 : (u[i] << 20) / left;
        }
    }

    // One Gram-Schmidt step: Keep -= u u' / |u|^2.
    private void FoldOut(Projection target)
    {
        long[] u = _column;
        long[][] keep = Keep;
        long norm = Rows.SumOfSquares(u) >> 20;
        for (int i = u.Length - 1; i >= 0 && norm > 0; i--)
        {
            long[] row = keep[i];
            long scaled = (u[i] << 20) / norm;
            for (int j = i; j >= 0; j--)
            {
                keep[j][i] = row[j] -= (scaled * u[j]) >> 20;
            }
        }

        target.Rank -= norm > 0 ? 1 : 0;
    }

    private void FillWhitener(int channel, Projection target)
    {
        long[] column = _column;
        if (target.Lost == 0)
        {
            Array.Copy(columns[channel], column, column.Length);
        }
        else if (((target.Lost >> channel) & 1) != 0)
        {
            Array.Clear(column, 0, column.Length);
        }
        else
        {
            Rows.Multiply(Keep, columns[channel], column, 20, int.MaxValue);
        }

        Scatter(column, target.Whitener, channel);
    }

    private void MeasureKept(int filter, Projection target)
    {
        long kept = Fixed.OneQ16;
        if (target.Lost != 0)
        {
            long[] weights = band.Filters[filter];
            Rows.Multiply(Keep, weights, _column, 20, short.MaxValue);
            long sum = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                sum += weights[i] * _column[i];
            }

            kept = Fixed.Max(0, Fixed.Min(sum >> 12, kept));
        }

        target.Kept[filter] = kept;
        target.LnKept[filter] = kept == Fixed.OneQ16 ? 0 : Fixed.Ln(kept, 16);
    }

    // 64 if there are not so many.
    private static int NthSetBit(long bits, int n)
    {
        for (; n > 0; n--)
        {
            bits &= bits - 1;
        }

        int index = bits == 0 ? 64 : 0;
        for (; index < 64 && (bits & 1) == 0; bits >>= 1)
        {
            index++;
        }

        return index;
    }

    private static void Scatter(long[] column, long[][] rows, int index)
    {
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            rows[i][index] = column[i];
        }
    }

    private static long Largest(long[] values)
    {
        long largest = 0;
        foreach (long value in values)
        {
            largest = Fixed.Max(largest, value < 0 ? -value : value);
        }

        return largest;
    }
}
