using System.CommandLine;
using System.Globalization;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Link.Capture;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Cli.Devices;

/// <summary><c>logs</c> and <c>replay</c>.</summary>
internal static class LogCommands
{
    private const int Megabyte = 1 << 20;

    public static Command Logs()
    {
        var output = new OutputOption(
            "--output", "FILE.bdf", "The signal. The log itself, for 'edgebci replay', goes beside it as FILE.ebl.",
            FlightLog.Outputs);
        Option<string> last = Flags.Text("--last", "MB", "Fetch only about this much of the newest.");
        var command = new Command("logs", "Fetch a device's flight recorder as BDF+, and replay it.") { output, last };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(output);
            double? megabytes = Flags.Number(parsed.GetValue(last), last.Name, 0.01, 1e6);
            using DeviceClient client = device.Connect(parsed);
            var log = FlightLog.Fetch(client, path, (long)(megabytes * Megabyte ?? long.MaxValue), Progress(terminal));
            if (log.Signal != log.Replay.Stretches[0])
            {
                terminal.Warn($"Earlier models had other channels. Their signal is only in {log.Path}.");
            }

            terminal.Line($"Wrote the signal to {path}, and the log to {log.Path}.");
            return Report(log.Replay, log.Path, terminal);
        });
    }

    public static Command Replay()
    {
        var file = new InputArgument<string>("FILE.ebl", FileSymbols.Alone) { Description = "A flight log from 'edgebci logs'." };
        var decisions = new OutputOption("--decisions", "FILE.csv", "Write a row for each decision.", OutputKind.Decisions);
        var command = new Command(
            "replay", "Run a flight log again, and compare each decision with the device's, bit for bit.") { file, decisions };
        return command.Does((parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(file);
            var replay = new FlightReplay(path);
            if (decisions.Given(parsed) is { } csv)
            {
                csv.Write(stream => WriteDecisions(replay, stream));
            }
            else
            {
                replay.RunFile();
            }

            return Report(replay, path, terminal);
        });
    }

    private static void WriteDecisions(FlightReplay replay, Stream stream)
    {
        using var csv = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };

        // Models may change along a log, and the header needs the classes of them all.
        string[] classes =
            [.. replay.ModelsInFile().Where(each => each.Model.Version > 1).SelectMany(each => each.ClassNames).Distinct()];
        string[] added = classes.Length == 0 ? [] : ["answer", .. classes.Select(name => CsvText.Escape($"p_{name}"))];
        csv.WriteLine(string.Join(',', ["time,score,state,command,evidence,drift,model", .. added]));
        replay.OnDecision = decision =>
        {
            ModelFile model = replay.Stretches[^1].Model;
            var reading = new Reading(replay.Seconds, SignalStates.Name(decision.State), "", Armed: false, decision, model);
            csv.Write(string.Create(
                CultureInfo.InvariantCulture,
                $"{reading.Time:0.####},{reading.Score:0.######},{reading.State},{CsvText.Escape(reading.Command ?? "")},"
                + $"{reading.Evidence:0.######},{reading.Drift:0.######},{model.Checksum}"));
            IEnumerable<string> shares = classes.Select(name => reading.Probabilities.Where(each => each.Name == name)
                .Select(each => each.Probability.ToString("0.######", CultureInfo.InvariantCulture)).FirstOrDefault(""));
            csv.WriteLine(classes.Length == 0 ? "" : $",{CsvText.Escape(reading.Answer ?? "")},{string.Join(',', shares)}");
        };
        replay.RunFile();
    }

    private static Action<long, long> Progress(Terminal terminal)
    {
        long next = Environment.TickCount64 + 2000;
        return (done, total) =>
        {
            if (Environment.TickCount64 >= next)
            {
                next += 5000;
                terminal.Note($"Fetched {(double)done / Megabyte:0.0} of {(double)total / Megabyte:0.0} MB.");
            }
        };
    }

    private static ExitCode Report(FlightReplay replay, string path, Terminal terminal)
    {
        if (replay.Unread > 0)
        {
            terminal.Warn($"The last {replay.Unread} bytes of {path} are damaged, and were left out. Fetch it again.");
        }

        string parts = replay.Stretches.Count == 1 ? "" : $" in {replay.Stretches.Count} stretches";
        terminal.Line($"Replayed {replay.Seconds:0.0} s{parts}: {replay.Decisions} decisions, {replay.Mismatches} mismatches.");
        if (replay.FirstMismatch != null)
        {
            terminal.Line($"First {replay.FirstMismatch}.");
        }

        terminal.Result(() => new()
        {
            ["log"] = path,
            ["samples"] = replay.Frames,
            ["seconds"] = Math.Round(replay.Seconds, 3),
            ["stretches"] = replay.Stretches.Count,
            ["decisions"] = replay.Decisions,
            ["mismatches"] = replay.Mismatches,
        });
        return replay.Mismatches == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
