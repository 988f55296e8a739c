namespace EdgeBci.Core;

/// <summary>A linear read-out whose running mean is held at its calibration value. Values are Q16.</summary>
internal sealed class Readout(ReadoutSettings settings, AdaptationSettings adaptation)
{
    // A score's departure counts as at most this many of the calibration's standard deviations.
    private const int StepSpreads = 2;

    // The shift never passes this many of them.
    private const int BoundSpreads = 2;

    /// <summary>The window's weighted features, Q32.</summary>
    public long Sum;

    public int Value;

    private long _shift; // Q32
    private int _count = adaptation.BiasPriorHops;

    public int Shift => (int)(_shift >> 16);

    public bool AtBound => Fixed.Abs(_shift) >= Bound;

    private long Bound => ((long)settings.Spread * BoundSpreads) << 16;

    public void EndHop()
    {
        Value = (int)Fixed.Clamp(((Sum - _shift) >> 16) + settings.Bias, 1 << 30);
        Sum = 0;
    }

    public void Learn()
    {
        _count += _count < adaptation.MemoryHops ? 1 : 0;
        long departure = Fixed.Clamp((long)Value - settings.Mean, (long)settings.Spread * StepSpreads);
        _shift = Fixed.Clamp(_shift + ((departure << 16) / _count), Bound);
    }

    /// <summary>Starts again from the calibration, learning fast.</summary>
    public void Reset()
    {
        _shift = 0;
        _count = adaptation.BiasPriorHops;
    }

    public void Transfer(StateCodec codec)
    {
        _shift = codec.Long(_shift);
        _count = codec.Int(_count);
    }
}
