using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Diagnosis;
using EdgeBci.Reports.Figures;
using EdgeBci.Reports.Pages;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports;

/// <summary>
/// The report of <c>evaluate</c>: how a model did on a session, how the day differs, and what may have gone wrong.
/// </summary>
/// <param name="modelPath">The calibration's trials are drawn too, if the file that holds them is beside it.</param>
internal sealed class EvaluationReport(SessionReview review, string modelPath)
{
    public const string AboutTheReplay =
        "These figures come from a replay that starts from the calibration. A device had already "
        + "adapted to the day when the recording began, and may have had other settings, so a game's own score can differ. "
        + "A game also counts hits or answers, which need a sure signal, while accuracy counts the side that a trial leans to.";

    public IReadOnlyList<Cause> Causes { get; } = Diagnosis.Causes.Rank(review);

    public IReadOnlyList<Stat> Figures
    {
        get
        {
            SessionResult shown = review.Shown.Result;
            Stat Accuracy(SessionResult result) => new(
                Percent(result.Trials.Accuracy), $"Accuracy, adaptation {Name(result.Mode)}",
                $"{result.Trials.Trials.Count} trials, {result.Trials.Undecided}\u00a0undecided");
            double valid = (double)shown.Replay.Decisions.Count(row => row.Valid) / shown.Replay.Decisions.Count;
            Stat[] accuracy = review.HasCues
                ? [Accuracy(shown), Accuracy((review.Shown == review.Off ? review.Adapted : review.Off).Result)]
                : [new(Percent(valid), "Windows with a score", "there are no cues to score against")];
            return [.. accuracy, .. CommandStats.Of(shown.Asks), .. CommandStats.Of(shown.Commands)];
        }
    }

    public ReportPage Build(Vocabulary? vocabulary = null)
    {
        vocabulary ??= Vocabulary.CommandLine;
        SessionResult result = review.Shown.Result;
        var rhythms = new RhythmFigures(review.Spectra, review.Design);
        IEnumerable<Problem?> warnings =
        [
            .. review.Recordings.SelectMany(recording => recording.Warnings),
            .. review.Session.Warnings,
            .. result.Warnings(),
            rhythms.ArtefactWarning,
        ];

        return new ReportPage($"Evaluation of {ModelName}", RepeatCommand.Describe(review.Recordings))
            .Summary([Stats(Figures), .. Causes.Where(cause => cause.Weight >= Cause.Possible)
                .Select(cause => Notice(cause.Tone, cause.Headline, cause.Text))])
            .Open(Html.Of($"<p class='muted'>{AboutTheReplay}</p>"))
            .Open(Warnings(vocabulary.Say(warnings.OfType<Problem>())))
            .Section("The session", Grid(TimelineFigure.Of(result)), review.HasCues ? Accuracy(result) : Html.Empty)
            .Section(
                "Against calibration",
                Paragraph("Each point is a trial's mean features, and the cross is the calibration's usual level. "
                    + review.Design.Classes.Count switch
                    {
                        2 => "The line is the model's boundary, and the grey band holds its mean score ± 1 standard deviation. ",
                        3 => "The lines are the model's boundaries. ",
                        _ => "",
                    }
                    + "Adaptation should bring the points back around the cross."),
                ChangeFigures.FeatureSpace(review, Calibration()),
                Grid(ChangeFigures.BandPower(review), ChangeFigures.Filters(review), ChangeFigures.Bias(review)))
            .Section("Rhythms", rhythms.All())
            .Section("What the model learned", new FilterFigures(review.Design).All(vocabulary))
            .Section("Settings", Facts(Settings()), RepeatCommand.Recordings(review.Recordings), Repeat());
    }

    private string ModelName => Path.GetFileName(modelPath);

    private static string Name(AdaptationMode mode) => mode.ToString().ToLowerInvariant();

    private static Term[] AsSettings(int ask) =>
    [
        Setting.Ask.To(AskValue.Milliseconds(ask) / 1000.0),
        Setting.Confidence.To(AskValue.Confidence(ask) == 0 ? null : Math.Round(Q16.Value(AskValue.Confidence(ask)), 4)),
    ];

    private CalibrationMemory? Calibration()
    {
        try
        {
            return CalibrationMemory.Read(SideFile.PathBeside(modelPath), review.Model);
        }
        catch (InputException)
        {
            // The model alone still says where the calibration lay.
            return null;
        }
    }

    private CommandScores[] OtherThresholds(SessionResult result) => [.. Enumerable.Range(1, 30).Reverse()
        .Select(step => review.Design switch
        {
            { Commands: { } commands } => CommandTuning.Play(commands, step / 10.0, [result.Replay], result.Interval),
            { Control: { Thresholds: [var highest, ..] } control } => CommandScores.Of(
                ControlTuning.Commands(review.Design, control, highest.Threshold * step / 30, result.Replay.Decisions),
                result.Replay, result.Interval, result.Replay.Model.RestClass),
            _ => null,
        }).OfType<CommandScores>()];

    private Html Accuracy(SessionResult result) => Grid(
        AccuracyFigures.Confusion(result.Trials.Trials, review.Model.ClassNames),
        AccuracyFigures.Separability([result.Replay], result.Interval),
        AccuracyFigures.HitsAgainstFalse(OtherThresholds(result), result.Commands, review.Design.Version),
        AccuracyFigures.Answers(result.Asks));

    private IEnumerable<(string, string)> Settings() =>
    [
        ("Model", $"{review.Model.Method}, format {review.Design.Version}, {review.Model.Image.Length} bytes, "
            + $"checksum {review.Model.Checksum}"),
        ("Channels", $"{string.Join(" ", review.Model.Channels)}, at {Numbers.Show(review.Model.Rate)} Hz"),
        ("Windows", string.Join(", ", review.Shown.Result.States
            .Select(state => $"{state.Value} {SignalStates.Name(state.Key)}"))),
        ("Version", $"EdgeBci {RepeatCommand.Version}"),
    ];

    private Html Repeat() => RepeatCommand.Of(["evaluate", ModelName], review.Recordings,
    [
        .. review.HasCues ? review.Classes.AsSettings() : [],
        Setting.Interval.To($"{new Interval(review.Session.Interval.Start, review.Session.Interval.End)}"),
        Setting.Adapt.To(Name(review.Shown.Result.Mode)),
        Setting.FalsePerMinute.To(review.Shown.Result.Controls?.FalsePerMinute),
        .. review.Shown.Result.Controls?.Ask is { } ask ? AsSettings(ask) : [],
    ]);
}
