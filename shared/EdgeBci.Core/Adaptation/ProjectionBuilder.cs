using System;

namespace EdgeBci.Core;

/// <summary>
/// Makes a <see cref="Projection"/> from the whitener T, a slice at a time. Replacing a lost channel by its regression on
/// the others is the same as projecting its column of T out of the whitened space, so the signal path gains no work.
/// </summary>
internal sealed class ProjectionBuilder(ModelBand band, long[][] columns)
{
    private const int OneQ20 = 1 << 20;

    /// <summary>The projector on to what the remaining channels span, Q20.</summary>
    public readonly long[][] Keep = Fixed.Matrix(band.Rank, band.Rank);

    private readonly long[] _column = new long[band.Rank];
    private readonly long[] _filtered = new long[band.Filters.Length];

    /// <summary>The most slices that a projection takes.</summary>
    public int Slices => (2 * columns.Length) + 1 + band.Filters.Length;

    /// <summary>Does one slice of the work, and tells whether it cost anything.</summary>
    public bool Run(int slice, Projection target)
    {
        int channels = columns.Length;
        if (slice == 0)
        {
            Begin(target);
            return true;
        }

        if (slice <= channels)
        {
            return ((target.Lost >> (slice - 1)) & 1) != 0 && FoldOut(slice - 1, target);
        }

        if (slice <= 2 * channels)
        {
            FillColumn(slice - 1 - channels, target);
            return true;
        }

        MeasureKept(slice - 1 - (2 * channels), target);
        return target.Lost != 0;
    }

    public void Begin(Projection target)
    {
        target.Rank = band.Rank;
        Fixed.Clear(Keep);
        for (int i = 0; i < Keep.Length; i++)
        {
            Keep[i][i] = OneQ20;
        }
    }

    // One Gram-Schmidt step: Keep -= u u' / |u|^2, where u is what is left of the channel's column.
    private bool FoldOut(int channel, Projection target)
    {
        long[] u = _column;
        Fixed.Multiply(Keep, columns[channel], u, 20, int.MaxValue);
        long left = Largest(u);
        if (left <= Largest(columns[channel]) >> 10)
        {
            return true;
        }

        long norm = 0;
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = (u[i] << 20) / left;
            norm += u[i] * u[i];
        }

        norm >>= 20;
        for (int i = 0; i < u.Length; i++)
        {
            long[] row = Keep[i];
            long scaled = (u[i] << 20) / norm;
            for (int j = 0; j < u.Length; j++)
            {
                row[j] -= (scaled * u[j]) >> 20;
            }
        }

        target.Rank--;
        return true;
    }

    private void FillColumn(int channel, Projection target)
    {
        long[] column = _column;
        if (target.Lost == 0)
        {
            column = columns[channel];
        }
        else if (((target.Lost >> channel) & 1) != 0)
        {
            Array.Clear(column, 0, column.Length);
        }
        else
        {
            Fixed.Multiply(Keep, columns[channel], column, 20, int.MaxValue);
        }

        Fixed.Multiply(band.Filters, column, _filtered, 14, int.MaxValue);
        Scatter(column, target.Whitener, channel);
        Scatter(_filtered, target.Filters, channel);
    }

    private void MeasureKept(int filter, Projection target)
    {
        long kept = Fixed.OneQ16;
        if (target.Lost != 0)
        {
            long[] weights = band.Filters[filter];
            Fixed.Multiply(Keep, weights, _column, 20, short.MaxValue);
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
