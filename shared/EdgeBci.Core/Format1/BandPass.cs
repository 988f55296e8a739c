using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>
/// One channel's band-pass: two direct-form-I sections (1 - z^-2) / (1 + a1 z^-1 + a2 z^-2), coefficients in Q16.
/// The gain is applied only at the end, so the resonance supplies the fraction bits. A model's a2 is at most 31/32, which
/// bounds that resonance by 2^14: any 32-bit input stays inside 64 bits.
/// The first step is an exact difference, so an electrode offset leaves no trace.
/// </summary>
internal sealed class BandPass
{
    /// <summary>The largest sample: 47 mV, in counts Q4.</summary>
    public const int Limit = 1 << 25;

    /// <summary>Sum of the squares of this hop's samples, and of the last hop's, counts^2 Q8.</summary>
    public long Energy, LastEnergy;

    /// <summary>Sum of the sizes of the input's steps at those samples, in counts: it stresses high frequencies.</summary>
    public long Roughness;

    private long _x1, _x2, _y1, _y2, _z1, _z2;

    /// <summary>
    /// Takes every channel through one tick: two working samples, each a [1 2 1]/4 sum of three <paramref name="taps"/>.
    /// Only the second output is kept, in counts Q4. Returns how many were held at the limit.
    /// One loop does all this because an interpreter pays for each call, and for each move of the state.
    /// </summary>
    public static int Tick(BandPass[] channels, ModelBand band, int[][] taps, long[] samples)
    {
        int[] t0 = taps[0], t1 = taps[1], t2 = taps[2], t3 = taps[3], t4 = taps[4], t5 = taps[5];
        int[] poles = band.Poles;
        long a1 = poles[0], a2 = poles[1], b1 = poles[2], b2 = poles[3], gain = band.GainQ20, high = Limit, low = -Limit;
        int held = 0;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            BandPass f = channels[c];
            long xa = (((long)t1[c] << 1) + t0[c] + t2[c]) >> 2;
            long xb = (((long)t4[c] << 1) + t3[c] + t5[c]) >> 2;
            long ya = xa - f._x2 - (((a1 * f._y1) + (a2 * f._y2)) >> 16);
            long yb = xb - f._x1 - (((a1 * ya) + (a2 * f._y1)) >> 16);
            long za = ya - f._y2 - (((b1 * f._z1) + (b2 * f._z2)) >> 16);
            long sample = ((f._z1 = yb - f._y1 - (((b1 * za) + (b2 * f._z1)) >> 16)) * gain) >> 16;
            f._x2 = xa;
            f._x1 = xb;
            f._y2 = ya;
            f._y1 = yb;
            f._z2 = za;
            if (sample > high || sample < low)
            {
                sample = sample > 0 ? high : low;
                held++;
            }

            f.Energy += sample * sample;
            f.Roughness += xb > xa ? xb - xa : xa - xb;
            samples[c] = sample;
        }

        return held;
    }

    /// <summary>Starts as if the input had always had this value.</summary>
    public void Prime(long x)
    {
        _x1 = _x2 = x;
        _y1 = _y2 = _z1 = _z2 = 0;
    }

    public void Transfer(StateCodec codec)
    {
        Energy = codec.Long(Energy);
        LastEnergy = codec.Long(LastEnergy);
        Roughness = codec.Long(Roughness);
        _x1 = codec.Int((int)_x1);
        _x2 = codec.Int((int)_x2);
        _y1 = codec.Long(_y1);
        _y2 = codec.Long(_y2);
        _z1 = codec.Long(_z1);
        _z2 = codec.Long(_z2);
    }
}
