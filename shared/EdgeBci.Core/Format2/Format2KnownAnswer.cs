using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Format 2's known answer: noise with the calibration's covariance, through updates of the whitener and a check of the fit.
/// </summary>
internal sealed class Format2KnownAnswer : KnownAnswerCheck
{
    private const int Hops = 32;

    private readonly Format2Model _model;
    private readonly Frame _frame;
    private readonly int[] _directions; // rows of the correlation matrix's root, times each channel's amplitude, in counts
    private int _random;

    public Format2KnownAnswer(Format2Model model)
        : base(model, Hops + model.WarmUpHops)
    {
        BandConstants band = model.Bands[model.HealthBand];
        var root = new MatrixRoot(model.Kernels, model.Width);
        root.Of(band.Correlation, Format2Layout.RidgeBits);
        _model = model;
        _frame = new Frame(model.ChannelCount);
        _random = model.KnownAnswerSeed;
        _directions = root.MinusRoot;

        // Uniform noise, one direction at a time, of which the band passes a share: 3 n rate / (2 width) restores the variance.
        long amplitude = Fixed.Sqrt(3L * model.ChannelCount * model.RateMilliHz / (2 * Fixed.Max(band.WidthMilliHz, 1000)), 0);
        for (int i = 0; i < _directions.Length; i++)
        {
            long level = i % model.Width < model.ChannelCount ? band.Levels[i % model.Width] : 0;
            _directions[i] =
                (int)((((_directions[i] * level) >> Format2Layout.CorrelationBits) * amplitude) >> Format2Layout.LevelBits);
        }
    }

    protected override void Record(Decision decision, ByteWriter record)
    {
        record.Byte((int)decision.State);
        record.Int32(decision.TaskScore);
        record.Int32(decision.Evidence);
        record.Int32(decision.Drift);
        for (int k = 0; k < decision.Scores.Length; k++)
        {
            record.Int32(decision.Scores[k]);
            record.Int32(decision.Probabilities[k]);
        }
    }

    protected override Frame NextFrame()
    {
        // The linear congruential generator of Numerical Recipes.
        _random = (_random * 1664525) + 1013904223;
        int row = ((_random >> 8) & 0xFF) % _model.ChannelCount * _model.Width;
        long noise = _random >> 16;
        for (int c = 0; c < _model.ChannelCount; c++)
        {
            _frame.Counts[c] = (int)((noise * _directions[row + c]) >> 15);
        }

        return _frame;
    }
}
