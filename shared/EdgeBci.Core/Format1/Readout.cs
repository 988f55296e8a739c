using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// A linear read-out, and the adaptation of its bias. A mean that has moved may be the day's doing, or the wearer's: one-sided
/// use and long rest move it too. So what whitening does to the mean is taken back, and the read-out learns its mean by itself,
/// and believes it only as far as the rest of the signal shows that the day has changed.
/// </summary>
/// <param name="discountsUse">Whether a score counts for less while the wearer seems to be holding it to one side.</param>
internal sealed class Readout(ReadoutSettings settings, bool discountsUse)
{
    // In standard deviations of the calibration's: the most that one score counts, and the bound on the shift.
    private const int StepSpreads = 2;
    private const int BoundSpreads = 3;

    // What the first score is averaged with, in hops.
    private const int FirstCount = 8;

    // A score counts 1.5 times while the last 1.5 s are near the mean, and down to 0.31 while they are far from it. Q8.
    private const int RecentHops = 6;
    private const int MostWeight = 400;
    private const int LeastWeight = 80;
    private const int WeightPerSpread = 300;

    // The variance of a running mean, in squared spreads Q16, is 10 over the count, plus the square of the wearer's reach.
    private const long SamplingVariance = 10 << 16;

    // No use moves the mean by more than this many reaches for long, so no more than that is disbelieved.
    private const int DoubtReaches = 3;

    /// <summary>The window's weighted features, Q32.</summary>
    public long Sum;

    /// <summary>Q16.</summary>
    public int Value;

    /// <summary>What is taken off the score, Q16.</summary>
    public int Shift;

    private readonly long _spread = settings.Spread < 1 ? 1 : settings.Spread;
    private readonly long _discount = discountsUse ? WeightPerSpread : 0;
    private readonly long _useVariance = ((long)settings.Reach * settings.Reach) >> 8;
    private readonly long _mostDoubt = ((long)settings.Spread * settings.Reach * DoubtReaches) >> 12;
    private int _count = FirstCount; // the hops that the running mean stands for
    private long _whitened; // what whitening has added to the mean, Q32
    private long _mean; // of the score without that, less the calibration's, Q32
    private long _recent; // Q16

    public bool AtBound => Fixed.Abs(Shift) >= _spread * BoundSpreads;

    public void EndHop()
    {
        Value = (int)Fixed.Clamp((Sum >> 16) + settings.Bias - Shift, 1 << 30);
        Sum = 0;
    }

    /// <summary>Takes back what an update of the whitener adds to the mean, Q32.</summary>
    public void Undo(long change)
    {
        Shift = (int)Fixed.Clamp(Shift + (change >> 16), _spread * BoundSpreads);
        _whitened += change;
    }

    /// <param name="dayVariance">How far the day may have moved the mean, in squared spreads, Q16.</param>
    public void Learn(long dayVariance)
    {
        long spread = _spread;
        _count += _count < settings.MemoryHops ? 1 : 0;
        long departure = Fixed.Clamp((long)Value + Shift - settings.Mean - ((_whitened + _mean) >> 16), spread * StepSpreads);
        _recent += (departure - _recent) / RecentHops;
        long weight = MostWeight - ((_recent < 0 ? -_recent : _recent) * _discount / spread);
        _mean += (departure << 8) * (weight < LeastWeight ? LeastWeight : weight) / _count;

        // A mean that has moved further than noise and use explain is itself a sign that the day has changed.
        long noise = _useVariance + (SamplingVariance / _count);
        long moved = ((_whitened + _mean) >> 8) / spread;
        dayVariance += Fixed.Max(0, (moved * moved) - (2 * noise));
        long doubted = Fixed.Clamp((_mean >> 16) * noise / (noise + dayVariance), _mostDoubt + (spread * 16 / _count));
        Shift = (int)Fixed.Clamp(((_whitened + _mean) >> 16) - doubted, spread * BoundSpreads);
    }

    /// <summary>Starts again from the whitener as it is, learning fast.</summary>
    public void Reset()
    {
        _whitened = _mean = _recent = Shift = 0;
        _count = FirstCount;
    }

    public void Transfer(StateCodec codec)
    {
        Sum = codec.Long(Sum);
        Shift = codec.Int(Shift);
        _count = codec.Int(_count);
        _whitened = codec.Long(_whitened);
        _mean = codec.Long(_mean);
        _recent = codec.Long(_recent);
    }
}
