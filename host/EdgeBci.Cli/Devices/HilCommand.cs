using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Checks;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Playing;

namespace EdgeBci.Cli.Devices;

internal sealed class HilCommand
{
    private readonly InputArgument<string[]> _files = new(
        "MODEL.ebm FILE", path => [.. ModelFile.Files(path), .. Recording.Files(path)])
    {
        Description = "A model, then the consecutive runs of one session.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _live =
        Flags.Text(
            "--live", "SECONDS", "Instead, sample the chip's test signal in real time, and fail on a wrong or missed frame.");

    private readonly OutputOption _junit = new("--junit", "FILE.xml", "Write the result as JUnit XML.", OutputKind.JUnit);
    private readonly Option<bool> _hardware = new("--require-hardware") { Description = "Fail if the device is simulated." };
    private readonly FaultOption _faults = new();
    private readonly Command _command;
    private readonly DeviceOptions _device;
    private readonly RecordingOptions _recordings;

    private HilCommand()
    {
        _command = new Command(
            "hil", "Stream recordings into a device, and compare each of its decisions with this computer's, bit for bit.")
        {
            _files, _live, _faults, _junit, _hardware,
        };
        _device = new DeviceOptions(_command);
        _recordings = new RecordingOptions(_command);
    }

    public static Command Create()
    {
        var hil = new HilCommand();
        return hil._command.Does(hil.Run);
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string[] files = parsed.GetValue(_files) ?? [];
        double? live = Flags.Number(parsed.GetValue(_live), _live.Name, 1, 86400);
        if (live == null ? files.Length < 2 : files.Length > 0 || parsed.GetResult(_faults) != null)
        {
            throw new InputException(
                "Give a model and its recordings, or else --live SECONDS with no files and no faults. See 'edgebci hil --help'.");
        }

        JsonObject result = [];
        HilReport report = live is { } seconds
            ? Sample(seconds, parsed, terminal, result)
            : Inject(files, parsed, terminal, result);
        report = parsed.GetValue(_hardware) ? report.RequiringHardware() : report;
        _junit.Given(parsed)?.Write(report.WriteJUnit);
        Conclude(report, terminal, result);
        return report.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private HilReport Inject(string[] files, ParseResult parsed, Terminal terminal, JsonObject result)
    {
        var model = ModelFile.Read(files[0]);
        Recording[] recordings = _recordings.Open(parsed, files[1..], terminal);
        Playback[] runs =
            [.. recordings.Select(recording => new Playback(recording, recording.Select(model.Channels), model.Rate))];
        terminal.Warn(runs.Select(run => run.Remark).OfType<string>());
        var faults = _faults.Read(parsed, model.Channels, recordings.Sum(recording => recording.Seconds));

        using DeviceClient client = _device.Connect(parsed);
        using var loop = new HardwareInTheLoop(client, model, faults);
        List<HilCase> cases = [];
        foreach ((Recording recording, Playback run) in recordings.Zip(runs))
        {
            cases.Add(loop.Play(recording.Name, run));
            terminal.Note($"{recording.Name}: {cases[^1].Decisions} decisions, {cases[^1].Mismatches} mismatches");
        }

        var report = new HilReport(client.Info, cases);
        terminal.Line($"{report.Decisions} decisions from {report.Frames} frames, {report.Mismatches} mismatches.");
        terminal.Line(
            "States: " + string.Join(", ", loop.States.Select(state => $"{SignalStates.Name(state.Key)} {state.Value}")));
        result["states"] = new JsonObject(
            loop.States.Select(state => KeyValuePair.Create(SignalStates.Name(state.Key), (JsonNode?)state.Value)));
        result["retries"] = client.Retries;
        return report;
    }

    private HilReport Sample(double seconds, ParseResult parsed, Terminal terminal, JsonObject result)
    {
        using DeviceClient client = _device.Connect(parsed);
        var run = LiveRun.Of(client, seconds);
        string rate = run.MeasuredRate is { } measured ? $" at {measured:0.0} Hz" : "";
        terminal.Line(
            $"{run.Report.Frames} frames of the test signal{rate}: {run.Missed} missed, {run.Report.Mismatches} wrong samples.");
        result["missed"] = run.Missed;
        result["measuredRate"] = run.MeasuredRate;
        return run.Report;
    }

    private static void Conclude(HilReport report, Terminal terminal, JsonObject result)
    {
        string[] failures = [.. report.Cases.Where(each => each.Failure != null).Select(each => $"{each.Name}: {each.Failure}.")];
        Array.ForEach(failures, failure => terminal.Line($"FAILED {failure}"));
        DeviceInfo device = report.Device;
        terminal.Line($"{(report.Passed ? "Passed" : "Failed")} on {(device.Simulated ? "a simulated device" : "real hardware")} "
            + $"(board {device.Board}, firmware {device.Firmware}).");
        result["passed"] = report.Passed;
        result["frames"] = report.Frames;
        result["decisions"] = report.Decisions;
        result["mismatches"] = report.Mismatches;
        result["simulated"] = device.Simulated;
        result["failures"] = new JsonArray([.. failures.Select(failure => JsonValue.Create(failure))]);
        terminal.Result(() => result);
    }
}
