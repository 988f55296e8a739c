using EdgeBci.Client;
using EdgeBci.Link.Capture;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Reports;
using EdgeBci.Reports.Analysis;
using EdgeBci.Studio.Cues;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;

namespace EdgeBci.Studio.Files;

/// <summary>Files are names in the working folder. A text that is blank takes its default.</summary>
internal sealed record TrainRequest(
    string[] Files, string Method = "", string Disturbance = "", string Classes = "", string Channels = "");

internal sealed record ExplainRequest(string[] Files, string Model, string Classes = "");

/// <summary>The work on files, which needs no headset: what <c>train</c> and <c>evaluate</c> do, each with its report.</summary>
internal sealed class Workshop(WorkingFolder folder)
{
    // About the last hour at 8 channels. 'edgebci logs' fetches it all.
    private const long MostLogBytes = 16 << 20;

    /// <summary>Those that need nobody else's recordings, the default first.</summary>
    public static IReadOnlyList<string> Methods { get; } =
        [.. MethodMenu.All.Where(method => !method.Borrows()).Select(method => method.Name)
            .OrderBy(name => name != TrainingSettings.DefaultMethod)];

    public Job Training { get; } = new("Training");

    public Job Explaining { get; } = new("A replay or a download");

    public void Train(TrainRequest request) => Training.Run(() =>
    {
        Recording[] recordings = folder.Recordings(request.Files);
        SpatialMethod method = MethodMenu.Find(Given(request.Method) ?? TrainingSettings.DefaultMethod);
        var settings = new TrainingSettings
        {
            Method = method.Name,
            Classes = Given(request.Classes) is { } classes ? ClassMap.Parse(classes) : OwnClasses(recordings),
            Channels = Given(request.Channels) is { } channels ? ChannelChoice.Parse(channels) : null,
            Disturbance = Given(request.Disturbance) is { } eyes && method.Needs == MethodNeeds.Disturbance
                ? folder.Recordings([eyes])
                : [],
        };
        TrainingResult result = Trainer.Train(recordings, settings, Training);

        string model = folder.NewPath("model", ".ebm"), report = Path.ChangeExtension(model, ".html");
        result.Files.Save(model);
        TrainingReport.Build(result, FieldNames.Vocabulary).Save(report);
        var advice = Advice.For(result.Verdict, result.Fit.Design.ClassNames);
        return new
        {
            Verdict = new Message(advice.Tone, advice.Headline, advice.Text),
            Advice = advice.Step,
            Figures = TrainingReport.Figures(result),
            Model = Path.GetFileName(model),
            Report = Path.GetFileName(report),
        };
    });

    public void Explain(ExplainRequest request) => Explaining.Run(() =>
    {
        ClassMap? classes = Given(request.Classes) is { } text ? ClassMap.Parse(text) : null;
        var review = new SessionReview(folder.Model(request.Model), folder.Recordings(request.Files), classes);
        var report = new EvaluationReport(review, Path.Combine(folder.Path, request.Model));
        string path = folder.NewPath("explained", ".html");
        report.Build(FieldNames.Vocabulary).Save(path);
        return new
        {
            report.Figures,
            Causes = report.Causes.Select(cause => new Message(cause.Tone, cause.Headline, cause.Text)).ToArray(),
            Report = Path.GetFileName(path),
        };
    });

    public void FetchFlightLog(DeviceClient client) => Explaining.Run(() =>
    {
        FlightLog.Fetch(
            client, folder.NewPath("flight", ".bdf"), MostLogBytes, (done, total) => Explaining.Report((double)done / total));
        return null;
    });

    private static string? Given(string text) => string.IsNullOrWhiteSpace(text) ? null : text;

    /// <summary>The classes of whichever of the studio's own tasks the recordings hold.</summary>
    private static ClassMap? OwnClasses(Recording[] recordings) => RunPlan.Tasks.Values
        .Where(names => names.All(name => recordings.Any(recording => recording.Events.Any(cue => cue.Code == name))))
        .Select(names => new ClassMap(names, names)).FirstOrDefault();
}
