using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Adapts one read-out's bias. Whitening and a running mean together hold the mean score where it was in the calibration.
/// But the wearer moves that mean too, by using one class for minutes. So the share of the move that is likelier the wearer's
/// doing than the day's is given back: shift = mean - share (whitened + mean). Values are Q16 unless their names say otherwise.
/// </summary>
internal sealed class ScoreBias(ReadoutConstants readout)
{
    // In spreads: the most that one score counts, the bound on the running mean, and the most that is given back.
    private const int StepSpreads = 2, BoundSpreads = 4, ReturnSpreads = 1;

    private const int RecentHops = 6;

    /// <summary>What is taken off the score.</summary>
    public int Shift;

    /// <summary>What whitening has taken off the mean score since the calibration.</summary>
    public long Whitened;

    /// <summary>The last 1.5 s of scores, as a leaky mean of their departure from the calibration's mean.</summary>
    public long Recent;

    private long _meanQ32;

    /// <summary>The score, given the sum of its weighted features in Q32, before it is shifted.</summary>
    public long Unshifted(long sumQ32) => Fixed.Clamp((sumQ32 >> 16) + readout.Bias, 1 << 28);

    public void Notice(long score) => Recent += (Limit(score - readout.Mean, StepSpreads) - Recent) / RecentHops;

    /// <summary>mean += (score - calibration's mean - mean) weight / count.</summary>
    public void Learn(long unshifted, long weight, long count)
    {
        long step = (Limit(unshifted - readout.Mean - (_meanQ32 >> 16), StepSpreads) << 16) * weight / count;
        _meanQ32 = Fixed.Clamp(_meanQ32 + step, ((long)readout.Spread * BoundSpreads) << 16);
    }

    public void GiveBack(long share)
    {
        long mean = _meanQ32 >> 16;
        Shift = (int)(mean - Limit(((Whitened + mean) * share) >> 16, ReturnSpreads));
    }

    public void Reset() => _meanQ32 = Whitened = Recent = Shift = 0;

    public void Transfer(StateCodec codec)
    {
        Shift = codec.Int(Shift);
        Whitened = codec.Long(Whitened);
        Recent = codec.Long(Recent);
        _meanQ32 = codec.Long(_meanQ32);
    }

    private long Limit(long value, int spreads) => Fixed.Clamp(value, (long)readout.Spread * spreads);
}
