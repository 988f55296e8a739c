using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Figures;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Rhythms;
using EdgeBci.Training.Validation;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports;

/// <summary>The report of <c>train</c>: the verdict, then the evidence for it.</summary>
internal static class TrainingReport
{
    public static ReportPage Build(TrainingResult result, Vocabulary? vocabulary = null)
    {
        vocabulary ??= Vocabulary.CommandLine;
        ModelDesign design = result.Fit.Design;
        Recording[] recordings = [.. result.Calibration.Session.Runs.Select(run => run.Source)];
        var rhythms = new RhythmFigures(
            new TrialSpectra(result.Calibration.Session.Runs.Select(run => Learned(result, run)), design), design);
        var filters = new FilterFigures(design);
        var advice = Advice.For(result.Verdict, design.ClassNames);
        IEnumerable<Problem?> warnings =
        [
            .. recordings.SelectMany(recording => recording.Warnings),
            .. result.Warnings,
            .. filters.Warnings,
            rhythms.ArtefactWarning,
        ];

        return new ReportPage($"Calibration: {Subject(design.ClassNames)}", RepeatCommand.Describe(recordings))
            .Summary(Notice(advice.Tone, advice.Headline, advice.Text), Stats(Figures(result)))
            .Open(Warnings(vocabulary.Say(warnings.OfType<Problem>())))
            .Section("Accuracy", Accuracy(result))
            .Section("What the model learned", filters.All(vocabulary))
            .Section("Rhythms", rhythms.All())
            .Section("Trials and channels", Exclusions(result), Grid([.. TrialWeights(result), .. Searches(result)]))
            .Section("Settings", Facts(Settings(result)), RepeatCommand.Recordings(recordings), Repeat(result, recordings));
    }

    public static IReadOnlyList<Stat> Figures(TrainingResult result)
    {
        Verdict verdict = result.Verdict;
        return
        [
            new(
                Percent(verdict.Accuracy),
                "Held-out accuracy",
                $"95% interval {Number(100 * verdict.Interval.Low, 0)}–\u2060{Percent(verdict.Interval.High)}"),
            new(Percent(verdict.ChanceLimit), "Chance limit", $"for {verdict.Trials} trials"),
            .. CommandStats.Of(result.Commands.Asks),
            .. CommandStats.Of(result.Commands.HeldOut),
        ];
    }

    private static string Subject(IReadOnlyList<string> classes) =>
        RestClass.OnlyCommand(classes) is { } movement ? $"a switch, {classes[movement]} against {classes[1 - movement]}"
        : classes.Count == 2 ? $"{classes[0]} against {classes[1]}"
        : $"{string.Join(", ", classes.SkipLast(1))} and {classes[^1]}";

    /// <summary>A run with the cues of the trials that the model learned from.</summary>
    private static ReplayRun Learned(TrainingResult result, Training.Sessions.Run run) => run.ToReplay(run.Whole) with
    {
        Cues = [.. result.Fit.Trials.Where(trial => trial.Run == run)
            .Select(trial => new TimedCue(trial.Cue.Onset, trial.Cue.Duration, trial.Label))],
    };

    private static Html Accuracy(TrainingResult result)
    {
        CrossValidation validation = result.Validation;
        return Pairs(
            AccuracyFigures.Folds(validation),
            AccuracyFigures.Confusion([.. validation.Trials.Select(trial => trial.Answer)], result.Fit.Design.ClassNames),
            AccuracyFigures.Separability([.. validation.Folds.Select(fold => fold.Replay)], result.Fit.Design.Interval),
            AccuracyFigures.HitsAgainstFalse(
                [.. result.Commands.Curve.Select(point => point.Scores)], result.Commands.HeldOut, result.Fit.Design.Version),
            AccuracyFigures.Answers(result.Commands.Asks));
    }

    private static Html Exclusions(TrainingResult result)
    {
        Calibration calibration = result.Calibration;
        string[] Row(Exclusion exclusion, string outcome) =>
        [
            $"{exclusion.Trial.Number}", exclusion.Trial.Run.Name, Number(exclusion.Trial.Cue.Onset),
            result.Fit.Design.ClassNames[exclusion.Trial.Label], outcome, exclusion.Reason,
        ];
        string[][] rows =
        [
            .. result.Fit.Rejected.Select(exclusion => Row(exclusion, "scored, not learned from")),
            .. calibration.Dropped.Select(exclusion => Row(exclusion, "dropped")),
        ];
        string channels = calibration.DeadChannels.Count == 0
            ? "No channel was left out."
            : $"Left out: {string.Join("; ", calibration.DeadChannels)}.";
        return Html.Join(
        [
            Paragraph($"The model learned from {result.Fit.Trials.Count} "
                + $"of {calibration.Trials.Count + calibration.Dropped.Count} trials. {channels}"),
            rows.Length == 0 ? Html.Empty : Table(["Trial", "Recording", "At, s", "Cue", "Outcome", "Reason"], rows),
        ]);
    }

    private static IEnumerable<Html> TrialWeights(TrainingResult result)
    {
        if (result.Fit.Bands[0].Fit.TrialWeights is not { } weights)
        {
            yield break;
        }

        var chart = new Chart(new PlotAxis("Trial"), new PlotAxis("Weight", 0, 1.05)) { Wide = true, Height = 180 };
        foreach ((int label, string name) in result.Fit.Design.ClassNames.Index())
        {
            IEnumerable<(CuedTrial Trial, double Weight)> own = result.Fit.Trials.Zip(weights)
                .Where(pair => pair.First.Label == label);
            chart.Points(name, own.Select(pair => ((double)pair.Trial.Number, pair.Weight)), Ink.Nth(label));
        }

        yield return chart.Figure(
            "Trial weights", "How much the robust method trusted each trial. Those near zero were treated as outliers.");
    }

    private static IEnumerable<Html> Searches(TrainingResult result) => result.Fit.Bands[0].Fit.Curves.Select(curve =>
    {
        (double, double)[] points = [.. curve.Points.Select((point, i) => ((double)i, 100 * point.Error))];
        PlotAxis values = PlotAxis.Of(
            [.. curve.Points.Select((point, i) => i % (1 + (points.Length / 8)) == 0 ? point.Value : "")], curve.Parameter);
        return new Chart(values, new PlotAxis("Error, %", 0)).Line("", points, Ink.Plain).Points("", points, Ink.Plain)
            .Figure($"The search for {curve.Parameter}", "Held-out error inside the calibration.");
    });

    private static IEnumerable<(string, string)> Settings(TrainingResult result)
    {
        ModelDesign design = result.Fit.Design;
        return
        [
            ("Method", string.Join(
                ", ", [design.Method, .. result.Fit.Chosen.Select(chosen => $"{chosen.Key} = {chosen.Value}")])),
            ("Classes", $"{result.Calibration.Session.Classes}"),
            ("Channels", $"{string.Join(" ", design.Channels)}, at {Numbers.Show(design.Schedule.Rate)} Hz"),
            ("Band", string.Join(
                ", ", design.Bands.Select(band => $"{Numbers.Show(band.LowHz)}–{Numbers.Show(band.HighHz)} Hz"))),
            ("Interval", $"{Numbers.Show(design.Interval.Start)} to {Numbers.Show(design.Interval.End)} s after the cue"),
            ("Model", $"Format {design.Version}, {result.Image.Length} bytes, checksum {ModelFile.From(result.Image).Checksum}"),
            ("Version", $"EdgeBci {RepeatCommand.Version}"),
        ];
    }

    private static Html Repeat(TrainingResult result, Recording[] recordings)
    {
        TrainingSettings settings = result.Settings;
        return RepeatCommand.Of(["train"], recordings,
        [
            Setting.Output.To("model.ebm"),
            .. result.Calibration.Session.Classes.AsSettings(),
            Setting.Method.To(result.Fit.Design.Method),
            .. settings.HyperParameters.Select(given => Setting.Set.To($"{given.Key}={given.Value}").Term),
            Setting.Channels.To(settings.Channels is null ? null : string.Join(',', settings.Channels)),
            Setting.Interval.To(settings.ChooseInterval ? "auto" : $"{result.Calibration.Interval}"),
            Setting.Notch.To(settings.NotchHz is { } hertz ? (hertz == 0 ? "off" : $"{hertz}") : null),
            Setting.Band.To(settings.ChooseBand ? "auto"
                : settings.Band is { } band ? FormattableString.Invariant($"{band.LowHz}:{band.HighHz}")
                : null),
            Setting.Rate.To(settings.Rate),
            Setting.FalsePerMinute.To(result.Commands.Budget),
            Setting.Format.To(settings.Format),
            Setting.Dwell.To(settings.DwellSeconds > 0 ? settings.DwellSeconds : null),
            Setting.Refractory.To(settings.RefractorySeconds),
            Setting.Folds.To(settings.Folds),
            Setting.KeepArtefacts.To(settings.RejectBursts ? null : ""),
            Setting.Others.To(settings.Others is null ? null : "STUDY.json"),
            .. settings.Disturbance.Select(recording => Setting.Disturbance.To(recording.Name).Term),
        ]);
    }
}
