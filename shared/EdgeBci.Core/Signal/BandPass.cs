namespace EdgeBci.Core;

/// <summary>
/// One channel's band-pass: two direct-form-I sections (1 - z^-2) / (1 + a1 z^-1 + a2 z^-2), coefficients in Q16.
/// The gain is applied only to the samples that are used, so the resonance supplies the fraction bits.
/// A model's a2 is at most 31/32, which bounds the gain by 2^14: any 32-bit input stays inside 64 bits.
/// The first step is an exact difference, so an electrode offset leaves no trace.
/// </summary>
internal sealed class BandPass(ModelBand band)
{
    /// <summary>The largest sample: 47 mV, in counts Q4.</summary>
    public const long Limit = 1 << 25;

    /// <summary>Sum of the squares of the samples taken in this hop, counts^2 Q8.</summary>
    public long Energy;

    /// <summary>Sum of the sizes of the input's steps at those samples, in counts: it stresses high frequencies.</summary>
    public long Roughness;

    public long Saturations;

    private readonly long _a1 = band.Poles[0], _a2 = band.Poles[1], _b1 = band.Poles[2], _b2 = band.Poles[3];
    private readonly long _gainQ20 = band.GainQ20;
    private long _x1, _x2, _y1, _y2, _z1, _z2;

    /// <summary>Starts as if the input had always had this value.</summary>
    public void Prime(long x)
    {
        _x1 = _x2 = x;
        _y1 = _y2 = _z1 = _z2 = 0;
    }

    public void Step(long x)
    {
        long y = x - _x2 - (((_a1 * _y1) + (_a2 * _y2)) >> 16);
        long z = y - _y2 - (((_b1 * _z1) + (_b2 * _z2)) >> 16);
        _x2 = _x1;
        _x1 = x;
        _y2 = _y1;
        _y1 = y;
        _z2 = _z1;
        _z1 = z;
    }

    /// <summary>The newest output in counts Q4, which also joins the hop's sums.</summary>
    public long Sample()
    {
        long sample = (_z1 * _gainQ20) >> 16;
        if (sample > Limit || sample < -Limit)
        {
            sample = Fixed.Clamp(sample, Limit);
            Saturations++;
        }

        Energy += sample * sample;
        Roughness += _x1 > _x2 ? _x1 - _x2 : _x2 - _x1;
        return sample;
    }

    public void Transfer(StateCodec codec)
    {
        Energy = codec.Long(Energy);
        Roughness = codec.Long(Roughness);
        Saturations = codec.Long(Saturations);
        _x1 = codec.Int((int)_x1);
        _x2 = codec.Int((int)_x2);
        _y1 = codec.Long(_y1);
        _y2 = codec.Long(_y2);
        _z1 = codec.Long(_z1);
        _z2 = codec.Long(_z2);
    }
}
