using System.CommandLine;
using System.Diagnostics;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Link.Capture;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Devices;

internal static class RecordCommand
{
    public static Command Create()
    {
        var output = new OutputOption("--output", "FILE.bdf", "The file to write.", OutputKind.OwnBdf);
        Option<string> seconds = Flags.Text("--seconds", "N", "Stop after this much signal. Otherwise Ctrl-C stops it.");
        var command = new Command(
            "record", "Record from a device to BDF+. Each line of standard input becomes a marker.") { output, seconds };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(output);
            double? limit = Flags.Number(parsed.GetValue(seconds), seconds.Name, 0.1, 1e6);
            using DeviceClient client = device.Connect(parsed);
            using var interruption = new Interruption();
            var recording = new LiveRecording(client, path);
            terminal.Note($"Recording to {path}. Type a marker and press Enter to place it. Ctrl-C stops.");
            new Thread(() => ReadMarkers(recording, terminal)) { Name = "markers", IsBackground = true }.Start();
            recording.Run(limit, interruption.Token);
            Report(recording, client.Info, path, terminal);
            return ExitCode.Done;
        });
    }

    // Not Console.In, whose line editing would leave the terminal changed if the command ended during a read.
    private static void ReadMarkers(LiveRecording recording, Terminal terminal)
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        while (input.ReadLine() is { } line)
        {
            try
            {
                if (Marker.Parse(line, Stopwatch.GetTimestamp()) is { } marker)
                {
                    recording.Mark(marker);
                }
            }
            catch (FormatException error)
            {
                terminal.Note($"warning: {error.Message}");
            }
        }
    }

    private static void Report(LiveRecording recording, DeviceInfo info, string path, Terminal terminal)
    {
        double seconds = (double)recording.Samples / info.Rate;
        terminal.Warn(
            recording.Lost == 0 ? [] : [$"{Numbers.Count(recording.Lost, "sample")} did not arrive. The file marks the gaps."]);
        terminal.Line($"Wrote {Numbers.Show(seconds)} s of {(info.Simulated ? "simulated " : "")}signal and "
            + $"{Numbers.Count(recording.Markers, "marker")} to {path}."
            + (recording.MeasuredRate is { } rate ? $" The amplifier ran at {rate:0.0} Hz." : ""));
        terminal.Result(() => new()
        {
            ["samples"] = recording.Samples,
            ["seconds"] = seconds,
            ["missed"] = recording.Lost,
            ["markers"] = recording.Markers,
            ["measuredRate"] = recording.MeasuredRate,
            ["simulated"] = info.Simulated,
        });
    }
}
