namespace EdgeBci.Core;

/// <summary>
/// Runs a model on seeded noise with the calibration's covariance, through two updates of the whitener, and compares the CRC of
/// its decisions with the trainer's. A platform whose arithmetic differs in one bit fails.
/// </summary>
internal sealed class KnownAnswerCheck
{
    // Settling, a window, the hop that is held back, and a window after the second update.
    private const int ExtraHops = 8 + Whitening.JobHops;

    private readonly Model _model;
    private readonly Runtime _runtime;
    private readonly Frame _frame;
    private readonly ByteWriter _record = new(new byte[13]);
    private readonly long _amplitude;
    private int _hopsLeft;
    private int _random;

    public KnownAnswerCheck(Model model)
    {
        _model = model;
        _runtime = new Runtime(model);
        _frame = new Frame(model.ChannelCount);
        _hopsLeft = ExtraHops + (2 * model.Adaptation.UpdateHops);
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

    /// <summary>The CRC-32 of the decisions so far.</summary>
    public int Answer { get; private set; }

    /// <summary>False until the check has finished, and for a model that carries no answer.</summary>
    public bool Passed => _hopsLeft == 0 && _model.HasKnownAnswer && Answer == _model.KnownAnswer;

    /// <summary>The whole check at once, for a caller that has no sampling to keep up.</summary>
    public static KnownAnswerCheck Run(Model model)
    {
        var check = new KnownAnswerCheck(model);
        while (!check.Step())
        {
        }

        return check;
    }

    /// <summary>Runs one frame. True once the check has finished.</summary>
    public bool Step()
    {
        if (_hopsLeft > 0 && _runtime.Push(NextFrame()))
        {
            Decision decision = _runtime.Decision;
            _record.Position = 0;
            _record.Byte((int)decision.State);
            _record.Int32(decision.Score);
            _record.Int32(decision.TaskScore);
            _record.Int32(decision.Evidence);
            Answer = Crc32.Append(Answer, _record.Buffer, 0, _record.Position);
            _hopsLeft--;
        }

        return _hopsLeft == 0;
    }

    private Frame NextFrame()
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
