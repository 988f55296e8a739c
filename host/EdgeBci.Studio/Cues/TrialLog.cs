using EdgeBci.Core;
using EdgeBci.Recordings.Writing;
using EdgeBci.Reports.Pages;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Studio.Cues;

/// <summary>The trials of a run so far: which are fit to learn from and, in a game, which were hit.</summary>
internal sealed class TrialLog(RunPlan plan, BdfLayout layout)
{
    private readonly ArtefactWatch _watch = new([.. layout.Signals.Select(signal => signal.Label)], layout.Rate);
    private readonly List<Trial> _trials = [];
    private readonly List<(double Time, int Class)> _commands = [];
    private readonly List<(double Asked, int Answer)> _answers = [];
    private Trial? _current;
    private long? _first;
    private double _decidedUntil;
    private bool _canTakeBack;

    public int Done => _trials.Count;

    /// <summary>Why the latest trial is not usable, if it is not.</summary>
    public string? LastFault => _trials is [.., { Fault: { } fault }] && _canTakeBack
        ? $"That trial is spoiled: {fault}. Press R to redo it."
        : null;

    public void Take(long sample, Frame frame)
    {
        _first ??= sample;
        _watch.Add(frame);

        // Frames can lag the screen, so a trial is judged when its last one is here.
        if (_trials is [.., { Judged: false } last] && sample >= last.Onset + (last.Prompt.Seconds * layout.Rate))
        {
            foreach (Trial trial in _trials.Where(trial => !trial.Judged))
            {
                (trial.Judged, trial.Fault) = (true, _watch.FaultIn(Seconds(trial.Onset), trial.Prompt.Seconds));
            }
        }
    }

    public void Take(long sample, Decision decision)
    {
        _decidedUntil = Seconds(sample);
        if (decision.Command != Decision.NoCommand)
        {
            _commands.Add((_decidedUntil, decision.Command));
        }

        if (decision.Ask is AskState.Answered or AskState.Unsure)
        {
            _answers.Add((Seconds(sample - decision.AskFrames), decision.Answer));
        }
    }

    public void Begin(Prompt prompt, double? onset) =>
        _current = prompt.Phase == RunPhase.Cue && onset is { } sample ? new Trial(prompt, sample) : null;

    public void Complete(Prompt prompt, double onset)
    {
        (_current, _canTakeBack) = (null, prompt.Phase == RunPhase.Cue);
        if (_canTakeBack)
        {
            _trials.Add(new Trial(prompt, onset));
        }
    }

    public void Interrupt() => _current = null;

    /// <summary>One press of Redo drops one trial, however often it is repeated.</summary>
    public void KeepLast() => _canTakeBack = false;

    public Trial? TakeBackLast()
    {
        Trial? last = _canTakeBack ? _trials[^1] : null;
        _trials.RemoveAll(trial => trial == last);
        KeepLast();
        return last;
    }

    /// <summary>A count for each class.</summary>
    public int[] Usable() =>
        [.. plan.Classes.Select((_, side) =>
            _trials.Count(trial => trial is { Judged: true, Fault: null } && trial.Prompt.Side == side))];

    /// <summary>Null except in a round. An ask that is still open has no outcome yet.</summary>
    public RoundScore? Asks() => plan.Kind != RunKind.Round
        ? null
        : new([.. _trials.Append(_current).OfType<Trial>().Select(Outcome).OfType<Shot>()]);

    /// <summary>Null except in a game.</summary>
    public GameScore? Score() => plan.Kind != RunKind.Game ? null : GameScore.Of(
        plan.Model!.Model,
        [.. _trials.Append(_current).OfType<Trial>()
            .Select(trial => new TimedCue(Seconds(trial.Onset), trial.Prompt.Seconds, trial.Prompt.Side))],
        _commands,
        _decidedUntil);

    public Message Summary(string file, string? mishap)
    {
        string saved = _first is null ? "Nothing was recorded." : $"Saved as {file}.";
        if (mishap is not null)
        {
            return new Message(Tone.Caution, $"Stopped after {Done} of {plan.Trials} trials", $"{mishap} {saved}");
        }

        int[] usable = Usable();
        string counts = string.Join(" and ", plan.Classes.Zip(usable, (name, count) => $"{count} {name}"));
        return Score()?.Summary(saved) ?? Asks()?.Summary(saved) ?? (usable.Min() >= Calibration.FewestTrialsOfAClass
            ? new Message(Tone.Good, $"{usable.Sum()} of {Done} trials are usable", $"There are {counts}. {saved}")
            : new Message(
                Tone.Caution,
                "Too few usable trials to train on alone",
                $"There are {counts}. Check the fit, and record more. {saved}"));
    }

    // An ask reaches the device a moment after its cue, and the two clocks may disagree by a little either way.
    private Shot? Outcome(Trial trial)
    {
        double onset = Seconds(trial.Onset), end = onset + trial.Prompt.Seconds;
        int? answer = _answers.Where(ask => ask.Asked > onset - 1 && ask.Asked < end).Select(ask => (int?)ask.Answer)
            .FirstOrDefault();
        return answer is null ? (_decidedUntil > end + trial.Prompt.RestSeconds ? Shot.Missed : null)
            : answer == Decision.NoCommand ? Shot.Missed
            : answer == trial.Prompt.Side ? Shot.Hit
            : Shot.Wrong;
    }

    private double Seconds(double sample) => (sample - (_first ?? sample)) / layout.Rate;

    /// <param name="onset">On the device's sample clock.</param>
    internal sealed class Trial(Prompt prompt, double onset)
    {
        public Prompt Prompt => prompt;

        public double Onset => onset;

        public bool Judged { get; set; }

        public string? Fault { get; set; }
    }
}
