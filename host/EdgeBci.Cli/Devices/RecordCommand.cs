using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Lsl;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Devices;

internal static class RecordCommand
{
    public static Command Create()
    {
        var output = new OutputOption("--output", "FILE.bdf", "The file to write.", OutputKind.OwnBdf);
        Option<string> seconds = Flags.Text("--seconds", "N", "Stop after this much signal. Otherwise Ctrl-C stops it.");
        Option<string> markers = Flags.Text("--markers", "lsl:NAME", "Also take the markers of an LSL stream, by their stamps.");
        var endWithCues = new Option<bool>("--end-with-cues")
        {
            Description = "Stop when standard input ends or, with --markers, when that stream does.",
        };
        var command = new Command("record", "Record from a device to BDF+. Each line of standard input becomes a marker.")
        {
            output, seconds, markers, endWithCues,
        };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(output);
            double? limit = Flags.Number(parsed.GetValue(seconds), seconds.Name, 0.1, 1e6);
            string? stream = parsed.GetValue(markers) is not { } source ? null : StreamFinder.NameIn(source)
                ?? throw new InputException($"--markers {source} is not lsl:NAME. 'edgebci devices --lsl' lists the streams.");

            // Not Console.In, whose line editing would leave the terminal changed if the command ended during a read.
            using var cues = new CueInput(
                new StreamReader(Console.OpenStandardInput()),
                stream,
                device.Read(parsed).Timeout,
                warning => terminal.Note($"warning: {warning}"));
            using DeviceClient client = device.Connect(parsed);
            using var interruption = new Interruption();
            var recording = new LiveRecording(client, path)
            {
                Cues = cues,
                EndsWithCues = parsed.GetValue(endWithCues),
                Begun = () => terminal.Note($"Recording to {path}. Type a marker and press Enter to place it. Ctrl-C stops."),
                Warn = problem => terminal.Warn(problem),
            };
            recording.Run(limit, interruption.Token);
            Report(recording, client.Info, path, terminal);
            return ExitCode.Done;
        });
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
            ["markersLeftOut"] = recording.MarkersLeftOut,
            ["measuredRate"] = recording.MeasuredRate,
            ["simulated"] = info.Simulated,
        });
    }
}
