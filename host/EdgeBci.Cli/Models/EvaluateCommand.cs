using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Reports;
using EdgeBci.Reports.Analysis;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Models;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var model = new InputArgument<string>("MODEL", ModelFile.Files) { Description = "A model file (.ebm)." };
        var files = new InputArgument<string[]>("FILE", Recording.Files)
        {
            Description = "Consecutive runs of one session.",
            Arity = ArgumentArity.OneOrMore,
        };
        var interval = new Option<string>("--interval")
        {
            Description = "Seconds after the cue to score, if not the model's: 0.5:3.5.",
        };
        var adapt = new Option<string>("--adapt")
        {
            Description = "What adapts without labels: on (the default), off, bias or covariance.",
        };
        var budget = Flags.Text("--false-per-minute", "X", "A budget of false commands to try, in place of the model's.");
        var decisions = new OutputOption("--decisions", "FILE.csv", "Write a row for each decision.", OutputKind.Decisions);
        var features = new OutputOption("--features", "FILE.csv", "Write the features of each decision.", OutputKind.Features);
        var report = new ReportOption();
        var command = new Command("evaluate", "Score a model on recordings, with the very code that the device runs.")
        {
            model, files, interval, adapt, budget, decisions, features, report,
        };
        var classes = new ClassOptions(command, "Each class's event code, if not the model's.");
        var ask = new QuestionOptions(command, "--ask", "Give an ask of this length at each cue's onset, and score the answers.");
        var recordings = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            AdaptationMode mode = ParseMode(parsed.GetValue(adapt) ?? "on");
            var controls = new ReplayControls(
                Flags.Number(parsed.GetValue(budget), budget.Name, 0.01, 60), ask.ReadIfGiven(parsed)?.Value);
            string[] paths = parsed.GetRequiredValue(files);
            string modelPath = parsed.GetRequiredValue(model);
            ModelFile file = ModelFile.Read(modelPath);
            Recording[] runs = recordings.Open(parsed, paths, terminal);
            ClassMap? codes = classes.Read(parsed);
            Interval? scored = Flags.Interval(parsed.GetValue(interval));
            var session = new TestSession(file, runs, codes, scored);
            terminal.Warn(session.Warnings);
            FeatureTable? table = features.Given(parsed) is null ? null : new FeatureTable(file);
            SessionResult result = session.Evaluate(mode, table is null ? null : table.Add, controls);
            terminal.Warn(result.Warnings());
            report.Write(
                parsed,
                terminal,
                () => new EvaluationReport(new SessionReview(file, runs, codes, scored, mode, controls), modelPath).Build());
            decisions.Given(parsed)?.Write(result.WriteDecisions);
            features.Given(parsed)?.Write(stream => table!.Write(stream, result.Replay));
            Show(result, terminal);
            return ExitCode.Done;
        });
    }

    private static AdaptationMode ParseMode(string text) => text.Trim().ToLowerInvariant() switch
    {
        "on" => AdaptationMode.On,
        "off" => AdaptationMode.Off,
        "bias" => AdaptationMode.Bias,
        "covariance" => AdaptationMode.Covariance,
        _ => throw new InputException($"--adapt '{text}' is not a way to adapt. Give on, off, bias or covariance."),
    };

    private static void Show(SessionResult result, Terminal terminal)
    {
        TrialScores trials = result.Trials;
        string adapt = result.Mode.ToString().ToLowerInvariant();
        terminal.Line($"Signal     {result.Replay.Seconds / 60:0.0} minutes, adaptation {adapt}");
        terminal.Line(
            $"Windows    {string.Join(", ", result.States.Select(pair => $"{pair.Value} {SignalStates.Name(pair.Key)}"))}");
        terminal.Line(trials.Accuracy is { } accuracy
            ? $"Accuracy   {100 * accuracy:0.0}% of {trials.Trials.Count} trials ({trials.Undecided} undecided)"
            : "Accuracy   none: there are no cues of the model's classes");
        if (result.Asks is { } asks)
        {
            terminal.Line($"Asks       {CommandFigures.Describe(asks)}");
        }

        terminal.Line($"Commands   {CommandFigures.Describe(result.Commands)}");
        terminal.Result(() => CommandFigures.AddTo(result.Asks, CommandFigures.AddTo(result.Commands, new JsonObject
        {
            ["trials"] = trials.Trials.Count,
            ["undecided"] = trials.Undecided,
            ["accuracy"] = trials.Accuracy,
            ["adapt"] = adapt,
            ["seconds"] = result.Replay.Seconds,
            ["decisions"] = result.Replay.Decisions.Count,
            ["states"] = new JsonObject(result.States.Select(pair =>
                KeyValuePair.Create(SignalStates.Name(pair.Key), (JsonNode?)pair.Value))),
            ["saturations"] = result.Replay.Saturations,
        })));
    }
}
