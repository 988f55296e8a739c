using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Reports;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Diagnosis;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Models;

internal static class ExplainCommand
{
    public static Command Create()
    {
        var model = new InputArgument<string>("MODEL.ebm", ModelFile.Files) { Description = "The model that was in use." };
        var files = new InputArgument<string[]>("FILE", Recording.Files)
        {
            Description = "Consecutive runs of one session, with or without cues.",
            Arity = ArgumentArity.OneOrMore,
        };
        var report = new ReportOption();
        var command = new Command("explain", "Rank the likely causes of a bad day.") { model, files, report };
        var classes = new ClassOptions(command, "Each class's event code, if not the model's.");
        var reading = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            string modelPath = parsed.GetRequiredValue(model);
            ModelFile file = ModelFile.Read(modelPath);
            Recording[] runs = reading.Open(parsed, parsed.GetRequiredValue(files), terminal);
            var review = new SessionReview(file, runs, classes.Read(parsed));
            terminal.Warn(review.Session.Warnings);
            var explained = new EvaluationReport(review, modelPath);
            report.Write(parsed, terminal, () => explained.Build());
            Show(review.Shown.Result, explained.Causes, terminal);
            return ExitCode.Done;
        });
    }

    private static void Show(SessionResult result, IReadOnlyList<Cause> causes, Terminal terminal)
    {
        foreach (Cause cause in causes)
        {
            terminal.Line(cause.Headline);
            terminal.Line($"  {cause.Text.Replace('−', '-').Replace('–', '-')}");
        }

        terminal.Line();
        terminal.Line(EvaluationReport.AboutTheReplay);
        terminal.Result(() => new JsonObject
        {
            ["trials"] = result.Trials.Trials.Count,
            ["accuracy"] = result.Trials.Accuracy,
            ["hitRate"] = result.Commands.HitRate,
            ["markersLateSeconds"] = causes.Max(cause => cause.LateSeconds),
            ["causes"] = new JsonArray([.. causes.Select(cause => new JsonObject
            {
                ["cause"] = cause.Key,
                ["likely"] = cause.Weight >= Cause.Likely,
                ["evidence"] = cause.Evidence,
                ["remedy"] = cause.Weight >= Cause.Possible ? cause.Remedy : null,
            })]),
        });
    }
}
