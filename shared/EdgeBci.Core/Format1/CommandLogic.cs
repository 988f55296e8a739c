using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>Turns scores into commands: leaky evidence, a threshold, hysteresis and a refractory time. Values are Q16.</summary>
internal sealed class CommandLogic(CommandSettings settings)
{
    /// <summary>After any doubt about the signal, commands wait for 1.5 s.</summary>
    public const int WaitHops = 6;

    // Evidence outlives a doubt that is shorter than 2 s.
    private const int ForgetHops = 8;

    /// <summary>Zero gives no commands.</summary>
    public int Threshold = settings.ThresholdFor(settings.Budget);

    private long _score;
    private long _task;
    private int _fired = Decision.NoCommand; // until its evidence halves, or changes side
    private int _refractory;
    private int _doubtedHops;
    private bool _holding;

    /// <summary>Takes the decision's scores, and fills its evidence and commands.</summary>
    /// <param name="trusted">Whether the scores may count. If not, a held command ends.</param>
    public void Step(Decision decision, bool trusted)
    {
        _refractory -= _refractory > 0 ? 1 : 0;
        decision.Command = decision.Held = Decision.NoCommand;
        decision.Evidence = 0;
        if (!trusted || Threshold == 0)
        {
            Doubt();
            return;
        }

        _doubtedHops = 0;
        _score = Leak(_score, decision.Score, settings.ScoreGain);
        _task = Leak(_task, decision.TaskScore, settings.TaskGain);
        int side = settings.OnlyClass != Decision.NoCommand ? settings.OnlyClass : _score > 0 ? 1 : 0;
        long strength = Fixed.Max(0, _task + (side == 1 ? _score : -_score));
        if (side != _fired || 2 * strength < Threshold)
        {
            _fired = Decision.NoCommand;
            _holding = false;
        }

        if (strength >= Threshold && _fired == Decision.NoCommand && _refractory == 0)
        {
            decision.Command = _fired = side;
            _refractory = settings.RefractoryHops;
            _holding = true;
        }

        int progress = (int)Fixed.Min((strength << 16) / Threshold, Decision.One);
        decision.Evidence = side == 1 ? progress : -progress;
        decision.Held = _holding ? _fired : Decision.NoCommand;
    }

    public void Reset()
    {
        _score = _task = 0;
        _fired = Decision.NoCommand;
        _holding = false;
    }

    public void Transfer(StateCodec codec)
    {
        Threshold = codec.Int(Threshold);
        _score = codec.Long(_score);
        _task = codec.Long(_task);
        _fired = codec.Int(_fired);
        _refractory = codec.Int(_refractory);
        _doubtedHops = codec.Int(_doubtedHops);
        _holding = codec.Bool(_holding);
    }

    private long Leak(long evidence, long score, int gain) =>
        evidence + (((Fixed.Clamp((score * gain) >> 16, settings.InputLimit) - evidence) * settings.Leak) >> 16);

    private void Doubt()
    {
        _holding = false;
        _refractory = _refractory > WaitHops ? _refractory : WaitHops + 1;
        if (_doubtedHops < ForgetHops && ++_doubtedHops == ForgetHops)
        {
            Reset();
        }
    }
}
