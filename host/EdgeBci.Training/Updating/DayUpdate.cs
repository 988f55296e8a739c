using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Validation;
using MathNet.Numerics.Distributions;

namespace EdgeBci.Training.Updating;

/// <summary>Tests a model on one day, and then fits it again to that day and its past, as training would.</summary>
internal sealed class DayUpdate
{
    // From so many trials of each class a day changes the model too much for the old one's scores to speak for the new.
    private const int TrialsToCrossValidate = 12, Folds = 3;

    // Until it has had so many held-out trials of its own, a model keeps a share of the certainty of the one before it.
    private const double TrialsToStandAlone = 60;

    private const double Significance = 0.005;

    private readonly ModelFile _old;
    private readonly Calibration _calibration;
    private readonly Experience _experience;
    private readonly bool _seen;
    private readonly List<Problem> _warnings;

    /// <exception cref="InputException">The day has too few trials, or lacks one of the model's channels.</exception>
    public DayUpdate(ModelFile old, Experience experience, Session day, Interval? interval)
    {
        if (DeadChannel.FindIn(day) is [{ Share: > 0.5 } dead, ..])
        {
            throw new InputException(
                $"{dead}, and an update needs every channel of the model.",
                $"Check that electrode and record again, or make a model without it with {Operation.Train}.");
        }

        _old = old;
        _calibration = Calibration.Of(
            day, Calibration.Checked(interval ?? new Interval(old.Interval.Start, old.Interval.End)), addsToAModel: true);
        _warnings = [.. _calibration.Warnings];
        HashSet<PastTrial> repeats = old.Model.Version == 1 ? Repeats.In(experience.Past, _calibration) : [];
        _seen = repeats.Count > 0;
        _experience = !_seen ? experience : experience with
        {
            Past = experience.Past with { Trials = [.. experience.Past.Trials.Where(trial => !repeats.Contains(trial))] },
        };
        if (_seen)
        {
            _warnings.Add("The model was trained on some of these trials. They count once, and are no test of it.");
        }
    }

    public IReadOnlyList<Problem> Warnings => _warnings;

    private IReadOnlyList<Run> Runs => _calibration.Session.Runs;

    private (double, double) Scored => (_calibration.Interval.Start, _calibration.Interval.End);

    public (TrainedFiles Files, LearnedDay Day) Learn(string? wearer)
    {
        int classes = _old.ClassNames.Count;
        Past past = _experience.FadedBy(_calibration.Trials.Count(trial => !trial.Cue.Rejected), classes);
        var fitter = new ModelFitter(_calibration, new TrainingSettings { Past = past });
        FittedModel fit = fitter.Fit(_calibration.Whole);
        int[] counts = [.. Enumerable.Range(0, classes).Select(k => fit.Trials.Count(trial => trial.Label == k))];
        SessionResult? before = _seen ? null : Test();
        Replay[] heldOut = [.. HeldOutScores.Newest([.. _experience.HeldOut, .. Unseen(fit, fitter, counts.Min(), before)])];

        // Format 1 keeps no history, and its side file still shows how many trials there were.
        Provenance history = _old.Provenance.History.Count == 0 && _experience.Past.Trials.Count > 0
            ? Provenance.None.After(new Sitting(null, _experience.Past.Trials.Count))
            : _old.Provenance;
        DateOnly? date = fit.Trials.Max(trial => trial.Run.Date);
        ModelDesign design = fit.Design with
        {
            Control = Control(fit.Design, heldOut),
            Provenance = history.After(new Sitting(date, fit.Trials.Count)) with { Wearer = wearer },
        };
        var model = ModelFile.From(Quantiser.ToImage(design));
        HeadMatch? match = _old.IsUncalibrated ? null : new(
            Dense.Scatter(_old.Design.Bands.MaxBy(band => band.HighHz - band.LowHz)!.Mixing), fit.Broad.Reference);
        _warnings.AddRange(Doubts(match, before, date, design));
        var side = new SideFile(Experience.Sections(fit, model, heldOut, [.. _experience.Seen, .. Runs.Select(Fingerprint.Of)]));
        return (new TrainedFiles(model.Image, side.ToBytes(model)), new LearnedDay(date, counts, fit.Rejected, before, match));
    }

    private SessionResult Test()
    {
        ReplayControls controls = CuedAsks.For(_old, _calibration.Session.ToReplay());
        return new SessionResult(_old, Play(_old.Model, controls), Scored, AdaptationMode.On) { Controls = controls };
    }

    private Replay Play(Model model, ReplayControls? controls = null)
    {
        Replay replay = Evaluator.Run(model, _calibration.Session.ToReplay(), controls: controls);
        TimedCue[] struck = [.. Runs.SelectMany((run, i) => run.Cues.Where(cue => cue.Rejected).Select(cue =>
            new TimedCue(cue.Onset + (i == 0 ? 0 : replay.RunEnds[i - 1]), cue.Duration, cue.Label)))];
        return replay.Without(struck, Scored);
    }

    // The day as scored by models that never saw it: folds of a long day, and otherwise the old model.
    private IEnumerable<Replay> Unseen(FittedModel fit, ModelFitter fitter, int fewest, SessionResult? before)
    {
        if ((fewest >= TrialsToCrossValidate || _seen) && FoldPlan.Try(_calibration, Folds) is { } plan)
        {
            Model model = Quantiser.ToModel(fit.Design);
            return
            [
                .. Jobs.Map(plan.Splits, split => FoldResult.Of(split, fitter.Fit(split.Training)).Counted),
                .. Runs.Where(run => run.Cues.Count == 0).Select(run => Evaluator.Run(model, [run.ToReplay(run.Whole)])),
            ];
        }

        // Format 1 gives no score for each class, so its read-out is played in format 2.
        return before is null ? []
            : _old.Model.Version > 1 ? [before.Replay]
            : [Play(Quantiser.ToModel(_old.Design with { Schedule = fit.Design.Schedule, Commands = null }))];
    }

    private ControlDesign Control(ModelDesign design, Replay[] heldOut)
    {
        ControlDesign? old = _old.Design.Control;
        double hop = design.Schedule.HopSeconds;
        ControlDesign own = new ControlTuning(
            design, heldOut, [], _old.Design.FalsePerMinute ?? Tuning.DefaultBudget,
            old?.DwellHops * hop ?? 0, old?.RefractoryHops * hop).Design;
        double share = Math.Max(0, 1 - (heldOut.Sum(replay => replay.Cues.Count) / TrialsToStandAlone));
        double Blend(Func<ControlDesign, double> value) => value(own) + (share * (value(old) - value(own)));
        return old is null ? own : own with
        {
            AskGain = Blend(control => control.AskGain),
            AskWindows = Math.Max(own.AskWindows, share > 0 ? old.AskWindows : 1),
            ProbabilityGain = Blend(control => control.ProbabilityGain),
            Confidence = Blend(control => control.Confidence),
        };
    }

    // Fisher's exact test, of today's share of right answers against that of the held-out trials so far.
    private bool IsFarWorse(TrialScores today)
    {
        TrialScore[] earlier = [.. _experience.HeldOut.SelectMany(replay => TrialScores.Of(replay, _old.Interval).Trials)];
        int Right(IEnumerable<TrialScore> trials) => (int)Math.Round(trials.Sum(trial => trial.Credit));
        int draws = today.Trials.Count, right = Right(today.Trials);
        return earlier.Length > 0
            && Hypergeometric.CDF(earlier.Length + draws, Right(earlier) + right, draws, right) < Significance;
    }

    private IEnumerable<Problem> Doubts(HeadMatch? match, SessionResult? before, DateOnly? date, ModelDesign design)
    {
        if (match?.Swapped is var (first, second))
        {
            yield return new Problem(
                $"The leads of {_old.Channels[first]} and {_old.Channels[second]} seem to be swapped since the model's last day, "
                + "and the new model has learned them as they are.",
                "If they were, put them right, and go on from the old model.");
        }
        else if (match is { IsUnlike: true })
        {
            yield return new Problem(
                "This day looks like another wearer's, or another headset's: the electrodes do not relate as they did.",
                "If it is, go on from the old model, and give each wearer a model of their own.");
        }

        if (before?.BelowChance is { } belowChance)
        {
            yield return belowChance;
        }
        else if (match is { Swapped: null, IsUnlike: false } && before is not null && IsFarWorse(before.Trials))
        {
            yield return new Problem(
                "The model did far worse on this day than on its earlier ones, as it would on another wearer's.",
                "If this is the same wearer, check the cap's place and the cues' timing.");
        }

        if (date < _old.Provenance.History.Max(sitting => sitting.Date))
        {
            yield return "These recordings are older than the model's last, and now count as its latest. Add days in order.";
        }

        if (_old.Method.Split(' ')[0] != TrainingSettings.DefaultMethod && !_old.IsUncalibrated)
        {
            yield return $"The model's method was {_old.Method}. An update keeps its bands, and fits with {design.Method}.";
        }
    }
}
