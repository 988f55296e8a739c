using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>Format 1's known answer: noise with the calibration's covariance, through two updates of the whitener.</summary>
internal sealed class Format1KnownAnswer : KnownAnswerCheck
{
    // Settling, a window, the hop that is held back, and a window after the second update.
    private const int ExtraHops = 8 + Whitening.JobHops;

    private readonly Format1Model _model;
    private readonly Frame _frame;
    private readonly long _amplitude;
    private int _random;

    public Format1KnownAnswer(Format1Model model)
        : base(model, ExtraHops + (2 * model.Adaptation.UpdateHops))
    {
        _model = model;
        _frame = new Frame(model.ChannelCount);
        _random = model.KnownAnswerSeed;

        // Uniform noise, one direction at a time, of which the band passes a share.
        // 3 rank rate / (2 width) restores the variance.
        ModelBand band = model.Bands[0];
        long variance = 3L * band.Rank * model.RateMilliHz / (2 * Fixed.Max((long)band.HighMilliHz - band.LowMilliHz, 1000));
        for (_amplitude = 1; _amplitude < 1024 && _amplitude * _amplitude < variance;)
        {
            _amplitude++;
        }
    }

    protected override void Record(Decision decision, ByteWriter record)
    {
        record.Byte((int)decision.State);
        record.Int32(decision.Score);
        record.Int32(decision.TaskScore);
        record.Int32(decision.Evidence);
    }

    protected override Frame NextFrame()
    {
        // The linear congruential generator of Numerical Recipes.
        _random = (_random * 1664525) + 1013904223;
        ModelBand band = _model.Bands[0];
        long[] direction = band.MixingColumns[((_random >> 8) & 0xFF) % band.Rank], levels = band.Levels;
        long noise = (_random >> 16) * _amplitude;
        int[] counts = _frame.Counts;
        for (int c = counts.Length - 1; c >= 0; c--)
        {
            counts[c] = (int)((noise * direction[c] * levels[c]) >> 33);
        }

        return _frame;
    }
}
