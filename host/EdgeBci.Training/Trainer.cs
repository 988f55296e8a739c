using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;
using EdgeBci.Training.Validation;

namespace EdgeBci.Training;

/// <summary>From the recordings of a calibration to a model image and a verdict. The same input gives the same bytes.</summary>
internal static class Trainer
{
    // Two whole hops fit in this, wherever the cue falls.
    private const double ShortestInterval = 0.75;

    /// <param name="recordings">Consecutive runs of one session.</param>
    /// <param name="progress">Told the fraction done, from any thread.</param>
    /// <exception cref="InputException">The recordings or the settings cannot give a model.</exception>
    public static TrainingResult Train(
        IReadOnlyList<Recording> recordings, TrainingSettings settings, IProgress<double>? progress = null)
    {
        SpatialMethod method = MethodMenu.Find(settings.Method);
        method.Resolve(settings.HyperParameters);
        Calibration calibration = Prepare(recordings, settings);
        var others = settings.Others is { } study ? new OtherPeople(study, recordings[0].Options).Besides(recordings) : null;
        var fitter = new ModelFitter(calibration, settings, others);
        var plan = FoldPlan.For(calibration, settings.Folds);

        // The final fit is one more job beside the folds.
        var jobs = Jobs.Map<Split?, (FittedModel? Whole, FoldResult? Fold)>([null, .. plan.Splits], progress, (split, own) =>
        {
            FittedModel model = fitter.Fit(split?.Training ?? calibration.Whole, own);
            return split is null ? (model, null) : (null, FoldResult.Of(split, model));
        });
        FittedModel fit = jobs[0].Whole!;
        var validation = new CrossValidation(plan, [.. jobs.Select(job => job.Fold).OfType<FoldResult>()]);
        var commands = CommandTuning.Of(fit.Design, [.. validation.Folds.Select(fold => fold.Replay)], settings.FalsePerMinute);
        fit = fit with { Design = fit.Design with { Commands = commands.Design } };
        Problem[] warnings =
        [
            .. calibration.Warnings,
            .. ChannelReview.Warnings(fit.Design.Channels, fit.Broad.Reference, fit.Broad.Whitener.RowCount),
            .. Unused(method, settings),
            .. others?.Warnings ?? [],
            .. validation.Warnings,
            .. CommandReview.Warnings(fit.Design, commands, validation),
        ];
        return new TrainingResult(Quantiser.ToImage(fit.Design), fit, calibration, validation, commands, settings, warnings);
    }

    /// <summary>Reads the recordings and finds their trials.</summary>
    /// <exception cref="InputException">They cannot give a model.</exception>
    public static Calibration Prepare(IReadOnlyList<Recording> recordings, TrainingSettings settings)
    {
        var files = recordings.CountBy(recording => Path.GetFullPath(recording.Path));
        if (files.FirstOrDefault(file => file.Value > 1).Key is { } twice)
        {
            throw new InputException($"{twice} is given twice, so cross-validation would test on what it learned. Give it once.");
        }

        var session =
            Session.Read(recordings, ClassMap.ForTraining(settings.Classes, recordings), settings.Channels, settings.Rate);
        session = session.WithNotch(NotchFor(session, settings));
        Interval usual = Interval.Default(recordings[0].Options);
        Interval interval = settings.Interval ?? (settings.ChooseInterval ? IntervalChoice.Span(session) : usual);
        return interval.Seconds >= ShortestInterval - 1e-9
            ? Calibration.Of(session, interval)
            : throw new InputException(
                $"The interval {interval} is too short to hold a decision's window.",
                $"Lengthen {Setting.Interval} to {Numbers.Show(ShortestInterval)} s or more.");
    }

    private static int NotchFor(Session session, TrainingSettings settings) => settings.NotchHz switch
    {
        null => Mains.Harmful(session.ToReplay().Select(run => run.Frames), session.Schedule, settings.BandFor(session.Schedule)),
        int hertz when Mains.CanNotch(hertz, session.Schedule.Rate) => hertz,
        int hertz => throw new InputException(
            $"{Setting.Notch.To(hertz)} needs a sample rate above {2 * hertz} Hz.",
            $"Give {Setting.Notch.To("off")}, or raise {Setting.Rate}."),
    };

    private static IEnumerable<Problem> Unused(SpatialMethod method, TrainingSettings settings)
    {
        if (settings.Others is not null && !method.Borrows())
        {
            yield return new Problem(
                $"Method {method.Name} does not learn from other people, so {Setting.Others} is ignored.");
        }

        if (settings.Disturbance.Count > 0 && method.Needs != MethodNeeds.Disturbance)
        {
            yield return new Problem(
                $"Method {method.Name} takes no disturbance, so {Setting.Disturbance} is ignored. Method icsp uses it.");
        }
    }
}
