using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Models;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Reports;
using EdgeBci.Training.Updating;

namespace EdgeBci.Cli.Wearers;

internal static class ProgressCommand
{
    public static Command Create()
    {
        var model = new InputArgument<string>("MODEL.ebm", ModelFile.Files) { Description = "The model that scores every day." };
        var files = new InputArgument<string[]>("FILE", Recording.Files)
        {
            Description = "One wearer's recordings with cues. Those of one date are one day.",
            Arity = ArgumentArity.OneOrMore,
        };
        var report = new ReportOption();
        Option<string> interval =
            Flags.Text("--interval", "START:END", "The seconds after the cue that count, if not the model's.");
        var command = new Command("progress", "Show a wearer's accuracy, answers, hits and ERD by date.")
        {
            model, files, report, interval,
        };
        var classes = new ClassOptions(command, "The cues' codes, if they are not the model's.");
        var reading = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            Recording[] recordings = reading.Open(parsed, parsed.GetRequiredValue(files), terminal);
            WearerProgress progress = terminal.WithProgress("Scoring each day", _ => WearerProgress.Of(
                parsed.GetRequiredValue(model), recordings, classes.Read(parsed), Flags.Interval(parsed.GetValue(interval))));
            terminal.Warn(progress.Warnings);
            report.Write(parsed, terminal, () => ProgressReport.Build(progress));
            Print(progress, terminal);
            return ExitCode.Done;
        });
    }

    private static void Print(WearerProgress progress, Terminal terminal)
    {
        IReadOnlyList<string>[] table = [ProgressReport.Headers(progress), .. ProgressReport.Rows(progress)];
        int[] widths = [.. table[0].Select((_, column) => table.Max(row => row[column].Length))];
        foreach (IReadOnlyList<string> row in table)
        {
            var cells = row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]));
            terminal.Line(string.Join("  ", cells).Replace('−', '-').Replace('–', '-'));
        }

        terminal.Result(() => new JsonObject
        {
            ["wearer"] = progress.Model.Provenance.Wearer,
            ["erdElectrodes"] = new JsonObject { ["left"] = progress.Electrodes[0], ["right"] = progress.Electrodes[1] },
            ["days"] = new JsonArray([.. progress.Points.Select(ToJson)]),
        });
    }

    private static JsonObject ToJson(ProgressPoint point) =>
        CommandFigures.AddTo(point.Result.Asks, CommandFigures.AddTo(point.Result.Commands, new JsonObject
        {
            ["date"] = point.Date is null ? null : point.Name,
            ["files"] = new JsonArray([.. point.Files.Select(name => (JsonNode)name)]),
            ["learned"] = point.Learned,
            ["trials"] = point.Result.Trials.Trials.Count,
            ["accuracy"] = point.Result.Trials.Accuracy,
            ["erd"] = new JsonObject { ["left"] = point.Erd[0], ["right"] = point.Erd[1] },
        }));
}
