using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// One band's covariance S, as the sums of products of a usual hop (counts^2 Q8, lower triangle). It starts as the calibration's.
/// Hops wait in a weighted sum, and join it together: S += (sum of w C - S sum of w) / count.
/// </summary>
internal sealed class RunningCovariance(Format2Model model, BandConstants band)
{
    /// <summary>The fraction bits of a hop's weight, and of a count of hops.</summary>
    public const int WeightBits = 12;

    public readonly long[] Sums = new long[model.Width * model.Width];

    private readonly long[] _waiting = new long[model.Width * model.Width];
    private readonly int _channels = model.ChannelCount, _width = model.Width;

    /// <summary>S = R[i, j] level[i] level[j] samples.</summary>
    public void Reset()
    {
        Array.Clear(_waiting, 0, _waiting.Length);
        for (int i = 0; i < _channels; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // The product of two levels has up to 56 bits, so it meets the correlation in two halves.
                long both = (long)band.Levels[i] * band.Levels[j], r = band.Correlation[(i * _width) + j];
                long mean = ((both >> 26) * r) + (((both & ((1 << 26) - 1)) * r) >> 26);
                Sums[(i * _width) + j] = (mean >> 5) * model.HopSamples >> 11;
            }
        }
    }

    /// <summary>A hop that is too loud to hold is left out, which only lowers S.</summary>
    public void Add(long[] products, long weight)
    {
        for (int i = 0; i < products.Length; i += _width + 1)
        {
            if (products[i] > Correlations.MostEnergy)
            {
                return;
            }
        }

        model.Kernels.Accumulate(products, (int)weight, _waiting, _channels, _width);
    }

    /// <summary>The variance over the channels of ln(the waiting hops' energy / the usual energy), Q16.</summary>
    public long Unevenness()
    {
        long sum = 0, squares = 0;
        for (int at = 0; at < _channels * _width; at += _width + 1)
        {
            long ratio = Fixed.Ln(_waiting[at], 0) - Fixed.Ln(Sums[at], 0);
            sum += ratio;
            squares += ratio * ratio;
        }

        return ((squares - (sum * sum / _channels)) / _channels) >> 16;
    }

    /// <param name="weight">The waiting hops' weights, before any was capped. It is at most the count.</param>
    public void Update(long weight, long count)
    {
        for (int i = 0; i < _channels; i++)
        {
            for (int at = i * _width, last = at + i; at <= last; at++)
            {
                long sum = Sums[at] - Scale(Sums[at], weight, count) + Scale(_waiting[at], 1 << WeightBits, count);
                Sums[at] = Fixed.Clamp(sum, 2 * Correlations.MostEnergy);
                _waiting[at] = 0;
            }
        }
    }

    public void Transfer(StateCodec codec)
    {
        for (int i = 0; i < _channels; i++)
        {
            for (int at = i * _width, last = at + i; at <= last; at++)
            {
                Sums[at] = codec.Long(Sums[at]);
                _waiting[at] = codec.Long(_waiting[at]);
            }
        }
    }

    // value * over / under, rounded toward zero, without the overflow of the product.
    private static long Scale(long value, long over, long under) => (value / under * over) + (value % under * over / under);
}
