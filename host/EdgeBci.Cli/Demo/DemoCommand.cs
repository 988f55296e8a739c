using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Models;
using EdgeBci.Cli.Shell;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Demo;

/// <summary>Tells the demo as it happens, in 80 columns.</summary>
internal static class DemoCommand
{
    private const int BarCells = 20;

    public static Command Create()
    {
        var folder = new OutputOption(
            "--out", "DIR", "Where to write the recordings, the model and the reports.", path => new DemoFolder(path).Outputs)
        {
            DefaultValueFactory = _ => DemoFolder.Usual,
        };
        return new Command("demo", "See it all work, on a simulated wearer and a simulated device.") { folder }
            .Does((parsed, terminal) => Run(parsed.GetRequiredValue(folder), terminal));
    }

    private static ExitCode Run(string path, Terminal terminal)
    {
        var folder = new DemoFolder(path);
        using var demo = new DemoRun(folder);
        terminal.Line("EdgeBci demo. The wearer, the EEG and the device are all simulated.");

        Recording calibration = demo.Calibrate();
        Step(terminal, "1 Calibrate", $"The wearer imagines a left or a right hand {calibration.Events.Count} times.",
            $"{calibration.Seconds / 60:0} minutes of {calibration.Channels.Count} channels at {calibration.Rate} Hz.");

        TrainingResult trained = demo.Train(calibration);
        Step(terminal, "2 Train", $"{100 * trained.Verdict.Accuracy:0}% of held-out trials are right; "
            + $"luck can reach {100 * trained.Verdict.ChanceLimit:0}%.", $"The verdict on control: {trained.Verdict.Name}.");

        ModelFile model = demo.Push(trained);
        Step(terminal, "3 Push", $"The device checks and stores the model: {model.Image.Length} bytes, all integers.");

        Recording tomorrow = demo.Tomorrow();
        Step(terminal, "4 Tomorrow", "The cap sits a little off, and every electrode has a new gain.",
            $"An ask gives the device {DeviceDay.Question.Within:0} s to say which hand, or to pass.",
            "Commands need no prompt. The device never sees a label.");
        DeviceDay off = demo.Use(model, tomorrow, AdaptationMode.Off), on = demo.Use(model, tomorrow, AdaptationMode.On);
        int mismatches = off.Mismatches + on.Mismatches, decisions = off.Decisions + on.Decisions;
        Score(terminal, "Adaptation off", off.Result);
        Score(terminal, "Adaptation on", on.Result);
        terminal.Line();
        terminal.Line(mismatches == 0
            ? $"  All {decisions} of the device's decisions match this computer's, bit for bit."
            : $"  FAILED: {mismatches} of the device's {decisions} decisions differ from this computer's.");

        demo.Report(trained, model, tomorrow);
        WhatNext(terminal, folder);
        terminal.Result(() => new JsonObject
        {
            ["simulated"] = true,
            ["folder"] = folder.Path,
            ["model"] = folder.Model,
            ["reports"] = new JsonArray(folder.TrainingReport, folder.EvaluationReport),
            ["accuracy"] = trained.Verdict.Accuracy,
            ["verdict"] = trained.Verdict.Name,
            ["off"] = ToJson(off.Result),
            ["on"] = ToJson(on.Result),
            ["decisions"] = decisions,
            ["mismatches"] = mismatches,
        });
        return mismatches == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static void Step(Terminal terminal, string name, params string[] lines)
    {
        terminal.Line();
        foreach ((int index, string line) in lines.Index())
        {
            terminal.Line($"{(index == 0 ? name : ""),-14}{line}");
        }
    }

    private static void Score(Terminal terminal, string name, SessionResult result)
    {
        double accuracy = result.Trials.Accuracy ?? 0;
        string bar = new string('█', (int)Math.Round(BarCells * accuracy)).PadRight(BarCells, '░');
        CommandScores commands = result.Commands;
        terminal.Line();
        terminal.Line($"  {name,-16}{bar} {100 * accuracy:0}% of {result.Trials.Trials.Count} trials right");
        terminal.Line($"    {"Asks",-14}{CommandFigures.Describe(result.Asks!)}");
        terminal.Line($"    {"Commands",-14}{100 * commands.HitRate:0}% of attempts hit, "
            + $"{commands.FalsePerMinute:0.0} false a minute");
    }

    private static void WhatNext(Terminal terminal, DemoFolder folder) => Array.ForEach(
        [
            "",
            $"The recordings and the model are in {folder.Path}",
            "Open the reports in a browser:",
            $"  {folder.TrainingReport}",
            $"  {folder.EvaluationReport}",
            "",
            "With your own recordings:",
            "  edgebci inspect day1.edf",
            "  edgebci train day1.edf --classes left=T1,right=T2 -o me.ebm --report me.html",
            "  edgebci evaluate me.ebm day2.edf --ask 4",
            "  edgebci push me.ebm --device ssh://pi@headset",
            "",
            "Or take every step in the browser, with a headset or without:",
            "  edgebci studio",
        ],
        (string line) => terminal.Line(line));

    private static JsonObject ToJson(SessionResult result) => CommandFigures.AddTo(result.Asks, CommandFigures.AddTo(
        result.Commands, new JsonObject { ["trials"] = result.Trials.Trials.Count, ["accuracy"] = result.Trials.Accuracy }));
}
