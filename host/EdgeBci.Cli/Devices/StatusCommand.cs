using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Cli.Devices;

internal static class StatusCommand
{
    public static Command Create() => DeviceOptions.Talks(
        new Command("status", "Show what a device is running, and how it is doing."),
        (client, _, terminal) => Show(client, terminal));

    public static ExitCode Show(DeviceClient client, Terminal terminal)
    {
        DeviceStatus status = client.Status();
        Reading reading = new DeviceWatch(client).Describe(status);
        DeviceConfig config = client.ReadConfig();
        DeviceIdentity? identity = client.Identify();
        terminal.Warn(status.StoreWarnings());
        terminal.Warn(Warnings(status));
        terminal.Warn(SetupAdvice.For(config, status, reading.Model));
        foreach ((string label, string? value) in Rows(client.Info, identity, config, status, reading)
            .Where(row => !string.IsNullOrEmpty(row.Value)))
        {
            terminal.Line($"{label,-12}{value}");
        }

        terminal.Result(
            () => WearerFacts.AddTo(reading.Model?.Provenance, ToJson(client.Info, identity, config, status, reading)));
        return ExitCode.Done;
    }

    private static IEnumerable<string> Warnings(DeviceStatus status) =>
    [
        .. If(
            status.Raw.Recorder == RecorderState.Stopped,
            "The flight recorder has stopped: its disk is full or failing. Make room, and set --recorder again."),
        .. If(
            status.Raw.Decision is { CalibrationDue: true }, "The signal has moved far from the calibration. Record a new one."),
    ];

    private static string[] If(bool holds, string warning) => holds ? [warning] : [];

    private static (string Label, string? Value)[] Rows(
        DeviceInfo info, DeviceIdentity? identity, DeviceConfig config, DeviceStatus status, Reading reading)
    {
        StatusMessage raw = status.Raw;
        bool running = raw.State == DeviceState.Running;
        string board = info.Simulated ? $"{info.Board} (simulated)" : info.Board;
        string adaptation = status.Frozen ? "frozen" : Lower(raw.Adaptation);
        string about = reading.Model is { } m
            ? $", {string.Join(" or ", m.ClassNames)}, {m.Channels.Count} channels, format {m.Model.Version}"
            : "";
        return
        [
            ("Device", $"{board}, {info.Inputs} inputs at {info.Rate} Hz, firmware {info.Firmware}"),
            ("Serial", identity?.Serial),
            ("Uptime", identity == null ? null : $"{(long)identity.UptimeSeconds} s"),
            ("Formats", string.Join(", ", info.FormatVersions)),
            ("State", status.Advice.ToString() == "" ? status.State : $"{status.State}. {status.Advice}"),
            ("Electrodes", string.Join(", ", reading.BadElectrodes.Select(each => $"{each.Name} {each.State}"))),
            ("Model", (status.Model ?? "none") + about),
            ("Wearer", reading.Model?.Provenance.Wearer),
            ("Learned", reading.Model?.Provenance.Summary),
            ("Rollback", status.PreviousModel),
            ("Outputs", status.Armed ? "armed" : "not armed"),
            ("Commands", running ? $"budget of {Numbers.Show(status.FalseCommandsPerMinute)} false a minute" : null),
            ("Asks", config.PacesAsks ? $"every {Numbers.Show(config.AskEverySeconds)} s; the pins follow the answers" : null),
            ("Adaptation", running ? $"{adaptation}, drift {reading.Drift:0.00} (a new calibration is due at 1)" : null),
            ("Samples", $"{raw.Samples}, of which {raw.Missed} missed; the slowest took {raw.WorstFrameMicroseconds} us"),
            ("Link", raw.LinkErrors > 0 ? Numbers.Count(raw.LinkErrors, "damaged packet") : null),
            ("Recorder", raw.Recorder == RecorderState.Absent ? null : Lower(raw.Recorder)),
        ];
    }

    private static JsonObject ToJson(
        DeviceInfo info, DeviceIdentity? identity, DeviceConfig config, DeviceStatus status, Reading reading) => new()
        {
            ["model"] = status.Model,
            ["previousModel"] = status.PreviousModel,
            ["firmware"] = info.Firmware,
            ["board"] = info.Board,
            ["serial"] = identity?.Serial,
            ["uptimeSeconds"] = identity?.UptimeSeconds,
            ["simulated"] = info.Simulated,
            ["inputs"] = info.Inputs,
            ["rate"] = info.Rate,
            ["state"] = status.State,
            ["advice"] = status.Advice.ToString(),
            ["electrodes"] = reading.ElectrodesToJson(),
            ["armed"] = status.Armed,
            ["output"] = reading.Model?.ClassNames.ElementAtOrDefault(status.Output),
            ["adaptation"] = Lower(status.Raw.Adaptation),
            ["frozen"] = status.Frozen,
            ["drift"] = reading.Drift,
            ["calibrationDue"] = reading.Decision?.CalibrationDue ?? false,
            ["falsePerMinute"] = status.FalseCommandsPerMinute,
            ["samples"] = status.Raw.Samples,
            ["missed"] = status.Raw.Missed,
            ["worstFrameMicroseconds"] = status.Raw.WorstFrameMicroseconds,
            ["linkErrors"] = status.Raw.LinkErrors,
            ["recorder"] = Lower(status.Raw.Recorder),
            ["formatVersions"] = new JsonArray([.. info.FormatVersions.Select(format => JsonValue.Create(format))]),
            ["formatVersion"] = reading.Model?.Model.Version,
            ["control"] = config.PacesAsks ? "asks" : "commands",
        };

    private static string Lower(Enum value) => value.ToString().ToLowerInvariant();
}
