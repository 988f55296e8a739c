using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// Takes the mains out of every channel, at the frames' own rate: it subtracts a resonator's output,
/// (1 - a2) / 2 (1 - z^-2) / (1 + a1 z^-1 + a2 z^-2), with coefficients in Q28. An offset passes exactly.
/// </summary>
internal sealed class Notch(int channels, long a1, long a2)
{
    public const int One = 1 << 28;

    // Four times the ADS1299's range, in counts and in Q6. They keep every product within 2^60.
    private const long StepLimit = 1 << 25;
    private const long HumLimit = int.MaxValue;

    private readonly long _gainQ34 = (One - a2) << 5;
    private int[] _x1 = new int[channels], _x2 = new int[channels];
    private int[] _y1 = new int[channels], _y2 = new int[channels]; // the hum, counts Q6

    /// <summary>Starts as if the input had always had these values.</summary>
    public void Prime(int[] counts)
    {
        for (int c = 0; c < counts.Length; c++)
        {
            _x1[c] = _x2[c] = counts[c];
            _y1[c] = _y2[c] = 0;
        }
    }

    /// <summary>Filters one frame in place.</summary>
    public void Apply(int[] counts)
    {
        // The older of each pair of arrays takes the new values, and the two then change places.
        int[] x = _x2, y = _y2, y1 = _y1;
        long gain = _gainQ34, first = a1, second = a2;
        for (int c = counts.Length - 1; c >= 0; c--)
        {
            long count = counts[c], step = count - x[c];
            step = step > StepLimit || step < -StepLimit ? Fixed.Clamp(step, StepLimit) : step;
            long hum = ((gain * step) - (first * y1[c]) - (second * y[c])) >> 28;
            hum = hum > HumLimit || hum < -HumLimit ? Fixed.Clamp(hum, HumLimit) : hum;
            x[c] = (int)count;
            y[c] = (int)hum;
            count -= (hum + 32) >> 6;
            counts[c] = (int)count == count ? (int)count : (int)Fixed.Clamp(count, int.MaxValue);
        }

        _x2 = _x1;
        _x1 = x;
        _y2 = y1;
        _y1 = y;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Ints(_x1);
        codec.Ints(_x2);
        codec.Ints(_y1);
        codec.Ints(_y2);
    }
}
