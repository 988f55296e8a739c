using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Electrodes;
using EdgeBci.Link.Simulation;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Cli.Simulation;

internal sealed class SimulateCommand
{
    private const double DefaultMinutes = 8;
    private const int MostChannels = 64;

    private readonly OutputOption _output = new("--output", "FILE.bdf", "Where to write the recording.", OutputKind.SimulatedBdf);
    private readonly Option<string> _seed = Flags.Text("--seed", "N", "Picks the person. By default 1.");
    private readonly Option<string> _day =
        Flags.Text("--day", "N", "Picks the session: its gains, offsets and cap placement. By default 1.");
    private readonly Option<string> _minutes =
        Flags.Text("--minutes", "M", $"The length, at 8 trials a minute. By default {DefaultMinutes}.");
    private readonly Option<string> _classes = new("--classes", "--task")
    {
        HelpName = "A,B,...|none",
        Description = "Up to four of left, right, hands, feet and rest; none is plain rest with no cues. By default left,right.",
    };

    private readonly Option<string> _channels =
        Flags.Text("--channels", "C3,Cz,C4", "Standard electrode names. By default those of the 'sim' device.");
    private readonly Option<string> _rate = Flags.Text("--rate", "HZ", $"By default {WearerOptions.DefaultRate}.");
    private readonly Option<string> _skill =
        Flags.Text("--skill", "X", "The response to imagery, from 0 (no control) to 2. By default 1.");
    private readonly Option<string> _alpha =
        Flags.Text("--alpha", "X", "Scales occipital alpha; 3 is like closed eyes. By default 1.");
    private readonly FaultOption _faults = new();

    public static Command Create()
    {
        var self = new SimulateCommand();
        return new Command("simulate", "Write a recording of a simulated wearer who follows cues.")
        {
            self._output, self._seed, self._day, self._minutes, self._faults,
            self._classes, self._channels, self._rate, self._skill, self._alpha,
        }.Does(self.Run);
    }

    private static CuePlan? Plan(string text)
    {
        if (text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string[] names = text.Split(',', StringSplitOptions.TrimEntries);
        Imagery[] classes = [.. names.Select(Imageries.Find).OfType<Imagery>().Distinct()];
        return classes.Length == names.Length && classes.Length <= ClassMap.Most
            ? new CuePlan { Classes = classes }
            : throw new InputException(
                $"The classes '{text}' cannot be simulated. "
                + "Give --classes one to four of left, right, hands, feet and rest, each once, or none.");
    }

    private static string[] Electrodes(string[] names)
    {
        string? fault = names.FirstOrDefault(name => Montage.Find(name) is null) is { } unknown
                ? $"'{unknown}' is not a standard position"
            : names.CountBy(ElectrodeName.Normalise).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? $"{twice} is named twice"
            : names.Length > MostChannels ? $"{names.Length} are too many"
            : null;
        return fault is null
            ? [.. names.Select(ElectrodeName.Display)]
            : throw new InputException(
                $"--channels: {fault}. Give up to {MostChannels} names of the 10-10 system, as in C3,Cz,C4.");
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        double? Number(Option<string> option, double least, double most) =>
            Flags.Number(parsed.GetValue(option), option.Name, least, most);
        int Whole(Option<string> option) => (Number(option, 0, int.MaxValue) ?? 1) is var value && double.IsInteger(value)
            ? (int)value
            : throw new InputException($"{option.Name} {parsed.GetValue(option)} is not a whole number. Give one, such as 2.");

        var options = new WearerOptions
        {
            Seed = Whole(_seed),
            Day = Whole(_day),
            Channels = Flags.Channels(parsed.GetValue(_channels)) is { } names
                ? Electrodes(names)
                : WearerOptions.DefaultChannels,
            Rate = Number(_rate, 100, 16_000) ?? WearerOptions.DefaultRate,
            Skill = Number(_skill, 0, 2) ?? 1,
        };
        double seconds = 60 * (Number(_minutes, 0.01, Limits.Hours * 60) ?? DefaultMinutes);
        CuedSession session = Plan(parsed.GetValue(_classes) ?? "left,right") is { } plan
            ? new CuedSession(options, seconds, plan)
            : new CuedSession(new Wearer(options), seconds, []);
        session.Wearer.AlphaStrength = Number(_alpha, 0, 100) ?? 1;
        IReadOnlyList<Fault> faults = _faults.Read(parsed, options.Channels, seconds);
        string path = parsed.GetRequiredValue(_output);

        SimulatedRecording.Write(path, session, faults, options.Seed);

        terminal.Line($"Wrote {path}: simulated wearer {options.Seed} on day {options.Day}, {Numbers.Show(seconds / 60)} min, "
            + $"{Numbers.Count(session.Cues.Count, "cue")}, "
            + $"{Numbers.Count(options.Channels.Count, "channel")} at {options.Rate} Hz."
            + (faults.Count > 0 ? $" Faults: {string.Join(", ", faults)}." : ""));
        terminal.Result(() => new JsonObject
        {
            ["file"] = path,
            ["simulated"] = true,
            ["seed"] = options.Seed,
            ["day"] = options.Day,
            ["rate"] = options.Rate,
            ["samples"] = session.Samples,
            ["trials"] = session.Cues.Count,
            ["channels"] = new JsonArray([.. options.Channels.Select(name => (JsonNode)name)]),
            ["faults"] = new JsonArray([.. faults.Select(fault => (JsonNode)fault.ToString())]),
        });
        return ExitCode.Done;
    }
}
