using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Cli.Devices;

internal static class ConfigCommand
{
    private const string None = "-";

    // Each reads its flag's text into a change, so that a mistake is found before the device is called.
    private static readonly (string Flag, string Value, string Description, Func<string, string, Change> Read)[] Settings =
    [
        ("--channels", "C3,Cz,-,...", "The electrode on each input, in order; - for none.", (text, _) => Channels(text)),
        ("--gain", "N", "The amplifier's gain: 1, 2, 4, 6, 8, 12 or 24.",
            (text, flag) => With(Whole(text, flag), (config, gain) => config with { Gain = gain })),
        ("--pins", "A,B,...|none", "The GPIO pin of each of two to four classes, in the model's order; - for none.", Pins),
        ("--output", "hold|MS", "Hold a pin for as long as the evidence lasts, or pulse it for this many milliseconds.",
            (text, flag) => text == "hold"
                ? config => config with { Hold = true }
                : With(
                    Whole(text, flag, "'hold' or "),
                    (config, length) => config with { Hold = false, PulseMilliseconds = length })),
        ("--arm", "boot|button", "Whether the pins are live from power-on, or only after a press of the button.",
            (text, flag) => text is "boot" or "button"
                ? config => config with { ArmAtBoot = text == "boot" }
                : throw new InputException($"{flag} {text} is not valid. Give boot or button.")),
        ("--false-per-minute", "X|model", "The budget of false commands, or the one that the model was trained with.",
            (text, flag) => With(
                text == "model" ? null : Flags.Number(text, flag, 0.01, DeviceConfig.MaxFalseCommandsPerMinute),
                (config, budget) => config with { FalseCommandsPerMinute = budget })),
        ("--recorder", "MB|off", "Turn the flight recorder on, with this cap. An hour of 8 channels is about 20 MB.",
            (text, flag) => With(
                text == "off" ? 0 : Whole(text, flag, "'off' or "), (config, cap) => config with { RecorderMegabytes = cap })),
        ("--dwell", "SECONDS|model", "How long evidence must hold before a command, if that is longer than the model's dwell.",
            (text, flag) => With(
                text == "model" ? null : Flags.Number(text, flag, 0, DeviceConfig.MaxDwellSeconds),
                (config, dwell) => config with { DwellSeconds = dwell > 0 ? dwell : null })),
        ("--control", "commands|asks", "What the pins follow: the wearer's own commands, or answers to the buzzer's asks.",
            (text, flag) => text is "commands" or "asks"
                ? config => config with { PacesAsks = text == "asks" }
                : throw new InputException($"{flag} {text} is not valid. Give commands or asks.")),
        ("--ask-every", "SECONDS", "With --control asks, the time from one ask to the next.",
            (text, flag) => With(
                Flags.Number(text, flag, DeviceConfig.MinAskEverySeconds, DeviceConfig.MaxAskEverySeconds)!.Value,
                (config, every) => config with { AskEverySeconds = every })),
        ("--within", "SECONDS", "The longest that each of those may take. It ends a second before the next, at the latest.",
            (text, flag) => With(
                QuestionOptions.Seconds(text, flag)!.Value,
                (config, within) => config with { PacedQuestion = new(within, config.PacedQuestion.Confidence) })),
        ("--confidence", "P|model", "How sure the device must be before it answers one of those.",
            (text, flag) => With(
                text == "model" ? null : QuestionOptions.Confidence(text, flag),
                (config, confidence) => config with { PacedQuestion = new(config.PacedQuestion.Within, confidence) })),
    ];

    private delegate DeviceConfig Change(DeviceConfig config);

    public static Command Create()
    {
        var command = new Command("config", "Show or set what a device stores beside its model.");
        Option<string>[] options =
            [.. Settings.Select(setting => Flags.Text(setting.Flag, setting.Value, setting.Description))];
        Array.ForEach(options, command.Add);
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            Change[] changes =
            [
                .. Settings.Zip(
                    options,
                    (setting, option) => parsed.GetValue(option) is { } text ? setting.Read(text.Trim(), setting.Flag) : null)
                    .OfType<Change>(),
            ];
            using DeviceClient client = device.Connect(parsed);

            // Before a change, which stores all the settings as they now stand.
            terminal.Warn(client.Status().StoreWarnings());
            if (changes.Length > 0)
            {
                client.WriteConfig(changes.Aggregate(client.ReadConfig(), (config, change) => change(config)));
                DeviceOptions.WarnIfVolatile(client, terminal);
            }

            (DeviceConfig stored, DeviceStatus status) = (client.ReadConfig(), client.Status());
            terminal.Warn(changes.Length > 0 && status.Raw.State == DeviceState.ModelUnusable ? [status.Advice] : []);
            terminal.Warn(SetupAdvice.For(stored, status, client.StoredModel(status)));
            terminal.Warn(OtherBudget(stored, status, client.StoredModel(status)));
            return Show(stored, terminal);
        });
    }

    private static string[] OtherBudget(DeviceConfig config, DeviceStatus status, ModelFile? model)
    {
        double stored = config.FalseCommandsPerMinute ?? Math.Round(Q16.Value(model?.Model.Budget ?? 0), 4);
        return model == null || status.Raw.State != DeviceState.Running || status.FalseCommandsPerMinute == stored
            ? []
            : [$"A budget of {Numbers.Show(status.FalseCommandsPerMinute)}, which a host set, holds until the next boot. "
                + "To replace it, give --false-per-minute alone."];
    }

    private static Change With<T>(T value, Func<DeviceConfig, T, DeviceConfig> set) => config => set(config, value);

    private static string[] Fields(string text) => text.Split([',', ';'], StringSplitOptions.TrimEntries);

    private static Change Channels(string text) => Fields(text).Contains("")
        ? throw new InputException($"--channels {text} has an empty name. Write {None} for an input with no electrode.")
        : config => config with { Channels = [.. Fields(text).Select(name => name == None ? "" : name)] };

    private static Change Pins(string text, string flag) => With<int?[]>(
        text == "none"
            ? [null, null]
            : [.. Fields(text).Select(pin => pin == None ? (int?)null : Whole(pin, flag, $"'{None}' or "))],
        (config, pins) => config with { Pins = pins });

    private static int Whole(string text, string flag, string orElse = "") =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new InputException($"{flag}: '{text}' is not valid. Give {orElse}a whole number.");

    private static ExitCode Show(DeviceConfig config, Terminal terminal)
    {
        string[] values =
        [
            string.Join(',', config.Channels.Select(name => name == "" ? None : name)),
            $"{config.Gain}",
            config.Pins.All(pin => pin == null)
                ? "none"
                : string.Join(',', config.Pins.Select(pin => pin == null ? None : $"{pin}")),
            config.Hold ? "hold" : $"{config.PulseMilliseconds} ms pulse",
            config.ArmAtBoot ? "boot" : "button",
            config.FalseCommandsPerMinute is { } budget ? Numbers.Show(budget) : "model",
            config.RecorderMegabytes == 0 ? "off" : $"{config.RecorderMegabytes} MB",
            config.DwellSeconds is { } dwell ? $"{Numbers.Show(dwell)} s" : "model",
            config.PacesAsks ? "asks" : "commands",
            $"{Numbers.Show(config.AskEverySeconds)} s",
            $"{Numbers.Show(config.PacedQuestion.Within)} s",
            config.PacedQuestion.Confidence is { } confidence ? Numbers.Show(confidence) : "model",
        ];
        foreach ((string flag, string value) in Settings.Select(setting => setting.Flag).Zip(values))
        {
            terminal.Line($"{flag.TrimStart('-'),-18}{value}");
        }

        terminal.Result(() => new()
        {
            ["channels"] = new JsonArray([.. config.Channels.Select(name => name == "" ? null : JsonValue.Create(name))]),
            ["gain"] = config.Gain,
            ["pins"] = new JsonArray([.. config.Pins.Select(pin => JsonValue.Create(pin))]),
            ["hold"] = config.Hold,
            ["pulseMilliseconds"] = config.PulseMilliseconds,
            ["armAtBoot"] = config.ArmAtBoot,
            ["falsePerMinute"] = config.FalseCommandsPerMinute,
            ["recorderMegabytes"] = config.RecorderMegabytes,
            ["dwell"] = config.DwellSeconds,
            ["control"] = config.PacesAsks ? "asks" : "commands",
            ["askEvery"] = config.AskEverySeconds,
            ["within"] = config.PacedQuestion.Within,
            ["confidence"] = config.PacedQuestion.Confidence,
        });
        return ExitCode.Done;
    }
}
