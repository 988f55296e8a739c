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
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Evaluation;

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

    private readonly Option<string> _floor =
        Flags.Text("--min-accuracy", "X", "Fail if the device gets less than this share of the trials right, from 0 to 1.");

    private readonly InputOption<string> _expect = new(
        "--expect", "DECISIONS.csv", "Fail unless the decisions are these, from 'evaluate --decisions'.", FileSymbols.Alone);

    private readonly Option<bool> _outputs = new("--outputs")
    {
        Description = "Drive the output pins, armed or not, and check them. Whatever is wired to them will be switched.",
    };

    private readonly FaultOption _faults = new();
    private readonly Command _command;
    private readonly BenchOptions _bench;
    private readonly RecordingOptions _recordings;
    private readonly QuestionOptions _ask;
    private readonly ClassOptions _classes;

    private HilCommand()
    {
        _command = new Command(
            "hil", "Stream recordings into a device, and compare each of its decisions with this computer's, bit for bit.")
        {
            _files, _live, _faults, _floor, _expect, _outputs,
        };
        _ask = new QuestionOptions(_command, "--ask", "Give both sides an ask of this length at each cue's onset.");
        _classes = new ClassOptions(_command, "For --ask and --min-accuracy: each class's event code, if not the model's.");
        _bench = new BenchOptions(_command, describesStreams: false);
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
        bool needsFiles = question != null || parsed.GetValue(_outputs)
            || ((Option[])[_faults, _floor, _expect]).Any(option => parsed.GetResult(option) != null);
        if (live == null ? files.Length < 2 : files.Length > 0 || needsFiles)
        {
            throw new InputException(
                "Give a model and its recordings, or else --live SECONDS with no files, no faults and no asks, "
                + "and none of --min-accuracy, --expect and --outputs. See 'edgebci hil --help'.");
        }

        JsonObject result = [];
        BenchReport report = _bench.Run(
            parsed, live is { } seconds ? Sample(seconds, terminal, result) : Inject(files, question, parsed, terminal, result));
        result["frames"] = report.Frames;
        result["decisions"] = report.Decisions;
        result["mismatches"] = report.Mismatches;
        return BenchOptions.Conclude(report, terminal, result);
    }

    // All the input is read before the device is called.
    private Action<DeviceClient, List<BenchCase>> Inject(
        string[] files, Question? question, ParseResult parsed, Terminal terminal, JsonObject result)
    {
        double? floor = Flags.Number(parsed.GetValue(_floor), _floor.Name, 0, 1);
        ExpectedDecisions? expected = parsed.GetValue(_expect) is { } table ? ExpectedDecisions.Read(table) : null;
        var choice = new ModelChoice(files[0]);
        Recording[] recordings = _recordings.Open(parsed, files[1..], terminal);
        Playback[] Runs(ModelFile of) =>
            [.. recordings.Select(recording => new Playback(recording, recording.Select(of.Channels), of.Rate))];
        terminal.Warn(Runs(choice.Model).Select(run => run.Remark).OfType<string>());
        var faults = _faults.Read(parsed, choice.Model.Channels, recordings.Sum(recording => recording.Seconds));
        if (question != null && choice.Model.Model.Version == 1)
        {
            throw new InputException($"{files[0]} is of format 1, which has no asks. Leave out --ask, or train with --format 2.");
        }

        Cue[][] cues = question == null && floor == null ? [] : Cues(choice.Model, recordings, parsed, terminal);
        return (client, cases) =>
        {
            ModelFile model = question != null && !client.Info.Runs(2)
                ? throw client.Refused(Refusal.NoAsks)
                : choice.For(client, twin => terminal.Warn(twin));
            PinCheck? pins = parsed.GetValue(_outputs) ? new PinCheck(client, model) : null;
            using var loop = new HardwareInTheLoop(client, model, faults);
            if (pins != null)
            {
                loop.Drive(pins);
                terminal.Warn(pins.ReadsBack ? [] : (string[])["This board cannot read its pins back, so watch them yourself."]);
            }

            foreach ((int i, Playback run) in Runs(model).Index())
            {
                cases.Add(loop.Play(recordings[i].Name, run, question == null ? null : cues[i].Select(c => (c.Onset, question))));
                terminal.Note($"{recordings[i].Name}: {cases[^1].Decisions} decisions, {cases[^1].Mismatches} mismatches");
            }

            var played = new BenchReport(client.Info, cases);
            terminal.Line($"{played.Decisions} decisions from {played.Frames} frames, {played.Mismatches} mismatches.");
            Summarise(loop, question != null, terminal, result);
            result["retries"] = client.Retries;
            result["model"] = model.Checksum;
            result["formatVersion"] = model.Model.Version;

            Replay replay = loop.Replay(cues.Select(run => run.Select(cue => new TimedCue(cue.Onset, cue.Duration, cue.Label))));
            BenchCase?[] more =
            [
                floor == null ? null : Accuracy(TrialScores.Of(replay, model.Interval), floor.Value, result),
                expected?.Judge(model, replay.Decisions),
                .. pins?.Cases ?? [],
            ];
            foreach (BenchCase each in more.OfType<BenchCase>())
            {
                cases.Add(each);
                terminal.Line($"Checked {each.Name}: {each.Note}.");
            }
        };
    }

    private static void Summarise(HardwareInTheLoop loop, bool asked, Terminal terminal, JsonObject result)
    {
        terminal.Line(
            "States: " + string.Join(", ", loop.States.Select(state => $"{SignalStates.Name(state.Key)} {state.Value}")));
        result["states"] = new JsonObject(
            loop.States.Select(state => KeyValuePair.Create(SignalStates.Name(state.Key), (JsonNode?)state.Value)));
        if (asked)
        {
            terminal.Line($"Asks: {loop.Asks}, of which the device answered {loop.Answers}.");
            result["asks"] = loop.Asks;
            result["answered"] = loop.Asks == 0 ? null : (double)loop.Answers / loop.Asks;
        }
    }

    private static BenchCase Accuracy(TrialScores scores, double floor, JsonObject result)
    {
        result["accuracy"] = scores.Accuracy;
        result["trials"] = scores.Trials.Count;
        string measured = scores.Accuracy is { } accuracy
            ? $"{accuracy:0.000} over {Numbers.Count(scores.Trials.Count, "trial")}, {scores.Undecided} undecided"
            : "no trial ends within its recording";
        string? failure = scores.Accuracy >= floor ? null : $"{measured}, and the floor is {Numbers.Show(floor)}";
        return new BenchCase("accuracy", TimeSpan.Zero, failure) { Note = measured };
    }

    private Cue[][] Cues(ModelFile model, Recording[] recordings, ParseResult parsed, Terminal terminal)
    {
        List<Problem> warnings = [];
        var codes = ClassMap.ForModel(
            new ClassMap([.. model.ClassNames], [.. model.ClassCodes]), _classes.Read(parsed), recordings, warnings);
        Cue[][] cues = [.. recordings.Select(recording => recording.Cues(codes))];
        terminal.Warn(warnings);
        return cues.Any(run => run.Length > 0)
            ? cues
            : throw new InputException(
                "--ask and --min-accuracy need cues, and there are none of the model's classes. Give --classes.");
    }

    private static Action<DeviceClient, List<BenchCase>> Sample(double seconds, Terminal terminal, JsonObject result) =>
        (client, cases) =>
        {
            var run = LiveRun.Of(client, seconds);
            cases.AddRange(run.Report.Cases);
            string rate = run.MeasuredRate is { } measured ? $" at {measured:0.0} Hz" : "";
            terminal.Line($"{run.Report.Frames} frames of the test signal{rate}: {run.Missed} missed, "
                + $"{run.Report.Mismatches} wrong samples.");
            result["missed"] = run.Missed;
            result["measuredRate"] = run.MeasuredRate;
        };
}
