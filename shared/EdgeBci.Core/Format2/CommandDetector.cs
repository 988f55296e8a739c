using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Turns scores into self-paced commands, by a cumulative sum for each class (Page's CUSUM test). Values are Q16.
/// evidence = max(0, evidence + leadWeight limit(lead) + taskWeight limit(task) - allowance).
/// Each score is first taken against its own recent mean, and the limits are well inside the noise. So at rest the sum behaves
/// alike however the day began, and whoever is wearing it, which is what lets a threshold stand for a rate.
/// </summary>
internal sealed class CommandDetector
{
    /// <summary>After any doubt about the signal, commands wait for 1.5 s.</summary>
    public const int WaitHops = 6;

    // Evidence outlives a doubt that is shorter than 2 s.
    private const int ForgetHops = 8;

    // The recent mean remembers 15 s of a class's score, and 5 s of the task's, which arousal moves faster.
    private const int ClassMemoryHops = 60, TaskMemoryHops = 20, FirstCount = 4;

    private const int Allowance = 2 * Fixed.OneQ16 / 5;

    /// <summary>Zero gives no commands.</summary>
    public int Threshold;

    public int DwellHops;

    private readonly CommandConstants _constants;
    private readonly int _classes, _restClass;
    private readonly long[] _means; // one a class, and last, the task's
    private readonly long[] _changes;
    private readonly long[] _evidence;
    private int _count = FirstCount;
    private int _fired = Decision.NoCommand; // until its evidence halves
    private int _refractory, _doubtedHops, _dwelt;
    private bool _holding;

    public CommandDetector(CommandConstants constants, int classes, int restClass)
    {
        _constants = constants;
        _classes = classes;
        _restClass = restClass;
        _means = new long[classes + 1];
        _changes = new long[classes + 1];
        _evidence = new long[classes];
        Threshold = constants.ThresholdFor(constants.Budget);
        DwellHops = constants.DwellHops;
    }

    /// <summary>Takes the decision's state and scores, and fills its evidence and commands.</summary>
    /// <param name="trusted">Whether the scores may count. If not, a held command ends.</param>
    public void Step(Decision decision, bool trusted)
    {
        _refractory -= _refractory > 0 ? 1 : 0;
        decision.Command = decision.Held = decision.Leader = Decision.NoCommand;
        decision.Evidence = 0;
        if (decision.State == SignalState.Ok)
        {
            TakeChanges(decision);
        }

        if (!trusted || Threshold == 0)
        {
            Doubt();
            return;
        }

        _doubtedHops = 0;
        int leader = decision.Leader = Accumulate();
        if (_fired != Decision.NoCommand && (leader != _fired || 2 * _evidence[_fired] < Threshold))
        {
            _fired = Decision.NoCommand;
            _holding = false;
        }

        _dwelt = _evidence[leader] < Threshold ? 0 : (int)Fixed.Min(_dwelt, DwellHops) + 1;
        if (_dwelt > DwellHops && _fired == Decision.NoCommand && _refractory == 0)
        {
            decision.Command = _fired = leader;
            _refractory = _constants.RefractoryHops;
            _holding = true;
        }

        int progress = (int)Fixed.Min((_evidence[leader] << 16) / Threshold, Decision.One);
        decision.Evidence = _classes == 2 && leader == 0 ? -progress : progress;
        decision.Held = _holding ? _fired : Decision.NoCommand;
    }

    public void Reset()
    {
        Forget();
        Array.Clear(_means, 0, _means.Length);
        _count = FirstCount;
    }

    public void Transfer(StateCodec codec)
    {
        Threshold = codec.Int(Threshold);
        DwellHops = codec.Int(DwellHops);
        codec.Longs(_means);
        codec.Longs(_evidence);
        _count = codec.Within(_count, ClassMemoryHops + 1);
        _fired = codec.Within(_fired + 1, _classes + 1) - 1;
        _refractory = codec.Int(_refractory);
        _doubtedHops = codec.Int(_doubtedHops);
        _dwelt = codec.Int(_dwelt);
        _holding = codec.Bool(_holding);
    }

    private void TakeChanges(Decision decision)
    {
        _count += _count < ClassMemoryHops ? 1 : 0;
        for (int k = 0; k <= _classes; k++)
        {
            bool task = k == _classes;
            _changes[k] = (task ? decision.TaskScore : decision.Scores[k]) - _means[k];
            _means[k] += task
                ? Fixed.Clamp(_changes[k], 4L * _constants.TaskLimit) / Fixed.Min(_count, TaskMemoryHops)
                : Fixed.Clamp(_changes[k], 2L * _constants.LeadLimit) / _count;
        }
    }

    // Returns the class with the most evidence. A class's lead is over the best of the others.
    private int Accumulate()
    {
        CommandConstants c = _constants;
        long common = (Fixed.Clamp(_changes[_classes], c.TaskLimit) * c.TaskWeight / c.TaskLimit) - Allowance;

        // The ceiling lets a command end soon after the wearer does.
        long ceiling = Threshold + (Threshold >> 3);
        int leader = _restClass == 0 ? 1 : 0;
        for (int k = leader; k < _classes; k++)
        {
            long rival = long.MinValue;
            for (int other = 0; other < _classes; other++)
            {
                rival = other == k ? rival : Fixed.Max(rival, _changes[other]);
            }

            long step = common + (Fixed.Clamp(_changes[k] - rival, c.LeadLimit) * c.LeadWeight / c.LeadLimit);
            _evidence[k] = k == _restClass ? 0 : Fixed.Max(0, Fixed.Min(_evidence[k] + step, ceiling));
            leader = _evidence[k] > _evidence[leader] ? k : leader;
        }

        return leader;
    }

    private void Doubt()
    {
        _holding = false;
        _dwelt = 0;
        _refractory = (int)Fixed.Max(_refractory, WaitHops + 1);
        if (_doubtedHops < ForgetHops && ++_doubtedHops == ForgetHops)
        {
            Forget();
        }
    }

    private void Forget()
    {
        Array.Clear(_evidence, 0, _classes);
        _fired = Decision.NoCommand;
        _holding = false;
    }
}
