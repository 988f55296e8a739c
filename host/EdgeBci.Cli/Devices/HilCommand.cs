using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Checks;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Wording;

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
    private readonly QuestionOptions _ask;
    private readonly ClassOptions _classes;

    private HilCommand()
    {
        _command = new Command(
            "hil", "Stream recordings into a device, and compare each of its decisions with this computer's, bit for bit.")
        {
            _files, _live, _faults, _junit, _hardware,
        };
        _ask = new QuestionOptions(_command, "--ask", "Give both sides an ask of this length at each cue's onset.");
        _classes = new ClassOptions(_command, "For --ask: each class's event code, if not the model's.");
        _device = new DeviceOptions(_command, describesStreams: false);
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
        Question? question = _ask.ReadIfGiven(parsed);
        if (live == null ? files.Length < 2 : files.Length > 0 || parsed.GetResult(_faults) != null || question != null)
        {
            throw new InputException(
                "Give a model and its recordings, or else --live SECONDS with no files, no faults and no asks. "
                + "See 'edgebci hil --help'.");
        }

        JsonObject result = [];
        HilReport report = live is { } seconds
            ? Sample(seconds, parsed, terminal, result)
            : Inject(files, question, parsed, terminal, result);
        report = parsed.GetValue(_hardware) ? report.RequiringHardware() : report;
        _junit.Given(parsed)?.Write(report.WriteJUnit);
        Conclude(report, terminal, result);
        return report.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private HilReport Inject(string[] files, Question? question, ParseResult parsed, Terminal terminal, JsonObject result)
    {
        var choice = new ModelChoice(files[0]);
        Recording[] recordings = _recordings.Open(parsed, files[1..], terminal);
        Playback[] Runs(ModelFile of) =>
            [.. recordings.Select(recording => new Playback(recording, recording.Select(of.Channels), of.Rate))];
        terminal.Warn(Runs(choice.Model).Select(run => run.Remark).OfType<string>());
        var faults = _faults.Read(parsed, choice.Model.Channels, recordings.Sum(recording => recording.Seconds));
        Cue[][]? cues = question == null ? null : Cues(choice.Model, files[0], recordings, parsed, terminal);

        using DeviceClient client = _device.Connect(parsed);
        ModelFile model = question != null && !client.Info.Runs(2)
            ? throw client.Refused(Refusal.NoAsks)
            : choice.For(client, twin => terminal.Warn(twin));
        using var loop = new HardwareInTheLoop(client, model, faults);
        List<HilCase> cases = [];
        foreach ((int i, Playback run) in Runs(model).Index())
        {
            cases.Add(loop.Play(recordings[i].Name, run, cues?[i].Select(cue => (cue.Onset, question!))));
            terminal.Note($"{recordings[i].Name}: {cases[^1].Decisions} decisions, {cases[^1].Mismatches} mismatches");
        }

        var report = new HilReport(client.Info, cases);
        terminal.Line($"{report.Decisions} decisions from {report.Frames} frames, {report.Mismatches} mismatches.");
        terminal.Line(
            "States: " + string.Join(", ", loop.States.Select(state => $"{SignalStates.Name(state.Key)} {state.Value}")));
        result["states"] = new JsonObject(
            loop.States.Select(state => KeyValuePair.Create(SignalStates.Name(state.Key), (JsonNode?)state.Value)));
        result["retries"] = client.Retries;
        result["model"] = model.Checksum;
        result["formatVersion"] = model.Model.Version;
        if (question != null)
        {
            terminal.Line($"Asks: {loop.Asks}, of which the device answered {loop.Answers}.");
            result["asks"] = loop.Asks;
            result["answered"] = loop.Asks == 0 ? null : (double)loop.Answers / loop.Asks;
        }

        return report;
    }

    private Cue[][] Cues(ModelFile model, string path, Recording[] recordings, ParseResult parsed, Terminal terminal)
    {
        if (model.Model.Version == 1)
        {
            throw new InputException($"{path} is of format 1, which has no asks. Leave out --ask, or train with --format 2.");
        }

        List<Problem> warnings = [];
        var codes = ClassMap.ForModel(
            new ClassMap([.. model.ClassNames], [.. model.ClassCodes]), _classes.Read(parsed), recordings, warnings);
        Cue[][] cues = [.. recordings.Select(recording => recording.Cues(codes))];
        terminal.Warn(warnings);
        return cues.Any(run => run.Length > 0)
            ? cues
            : throw new InputException("--ask asks at each cue, and there are none of the model's classes. Give --classes.");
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
