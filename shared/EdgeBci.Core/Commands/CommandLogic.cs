namespace EdgeBci.Core;

/// <summary>Turns scores into commands: leaky evidence, a threshold, hysteresis and a refractory time. Values are Q16.</summary>
internal sealed class CommandLogic(CommandSettings settings)
{
    /// <summary>Zero gives no commands.</summary>
    public int Threshold = settings.ThresholdFor(settings.Budget);

    private long _score;
    private long _task;
    private int _held = Decision.NoCommand;
    private int _refractory;

    /// <summary>Takes the decision's scores, and fills its evidence and commands.</summary>
    /// <param name="trusted">Whether the scores may count. If not, the evidence starts again and a held command ends.</param>
    public void Step(Decision decision, bool trusted)
    {
        _refractory -= _refractory > 0 ? 1 : 0;
        decision.Command = Decision.NoCommand;
        if (!trusted || Threshold == 0)
        {
            Reset();
            decision.Evidence = 0;
            decision.Held = _held;
            return;
        }

        _score += ((Fixed.Clamp(((long)decision.Score * settings.ScoreGain) >> 16, settings.InputLimit) - _score) * settings.Leak) >> 16;
        _task += ((Fixed.Clamp(((long)decision.TaskScore * settings.TaskGain) >> 16, settings.InputLimit) - _task) * settings.Leak) >> 16;
        int side = settings.OnlyClass != Decision.NoCommand ? settings.OnlyClass : _score > 0 ? 1 : 0;
        long strength = Fixed.Max(0, _task + (side == 1 ? _score : -_score));
        if (_held != Decision.NoCommand && (side != _held || 2 * strength < Threshold))
        {
            _held = Decision.NoCommand;
        }

        if (strength >= Threshold && _held == Decision.NoCommand && _refractory == 0)
        {
            decision.Command = _held = side;
            _refractory = settings.RefractoryHops;
        }

        int progress = (int)Fixed.Min((strength << 16) / Threshold, Decision.One);
        decision.Evidence = side == 1 ? progress : -progress;
        decision.Held = _held;
    }

    public void Reset()
    {
        _score = _task = 0;
        _held = Decision.NoCommand;
    }

    public void Transfer(StateCodec codec)
    {
        Threshold = codec.Int(Threshold);
        _score = codec.Long(_score);
        _task = codec.Long(_task);
        _held = codec.Int(_held);
        _refractory = codec.Int(_refractory);
    }
}
