using System.CommandLine;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Transport;

namespace EdgeBci.Device.Linux;

/// <summary>The command line of <c>edgebci-device</c>.</summary>
internal sealed class Arguments
{
    public Arguments()
    {
        Command = new RootCommand(
            "Run an EdgeBci headset: sample, classify with the stored model, drive the outputs, and serve hosts.")
        {
            Board, Store, Socket, Serial, Baud, Seed, Day, Speed, Faults, BoardFaults, Play, Format1Only, Bridge,
        };
        Command.Validators.Add(result =>
        {
            if (result.GetResult(Bridge) == null && (result.GetResult(Board) == null || result.GetResult(Store) == null))
            {
                result.AddError("Give --board and --store.");
            }
        });
    }

    public RootCommand Command { get; }

    public Option<string> Board { get; } = Text("--board", "NAME", $"{BoardProfile.Names}, a FILE.json of other wiring, or sim.");

    public Option<string> Store { get; } = Text("--store", "DIR", "Where the model, the settings and the flight log are kept.");

    public Option<string> Socket { get; } =
        Text("--socket", "PATH", $"Serve hosts on a Unix socket. ssh:// expects {DeviceSocket.DefaultPath}.");

    public Option<string> Serial { get; } = Text("--serial", "PORT", "Serve a host on a serial port.");

    public Option<int> Baud { get; } = Number("--baud", SerialLine.DefaultBaud, 300, 4_000_000, "The speed of that port.");

    public Option<int> Seed { get; } = Number("--seed", 1, 0, int.MaxValue, "For sim: which wearer.");

    public Option<int> Day { get; } = Number("--day", 1, 0, int.MaxValue, "For sim: which session.");

    public Option<int> Speed { get; } = Number("--speed", 1, 1, 200, "For sim: how many times faster than real time.");

    public Option<string[]> Faults { get; } = new("--fault")
    {
        HelpName = "FAULT",
        Description = "For sim: a fault, as 'edgebci simulate' takes it, such as no-wearer@30-50. May be repeated.",
    };

    public Option<string[]> BoardFaults { get; } = new("--board-fault")
    {
        HelpName = "FAULT",
        Description = "For sim: a defect of the board: no-chip[@START], no-drdy[@START], ignores-writes, noisy=TIMES, "
            + "clock=ERROR, pin-on=N or pin-off=N. May be repeated.",
    };

    public Option<string> Play { get; } =
        Text("--play", "FILE.bdf", "For sim: a recording to play once in place of the wearer. The amplifier then falls silent.");

    public Option<bool> Format1Only { get; } =
        new("--format-1-only") { Description = "For sim: run only models of format 1, as a stock ESP32 does." };

    public Option<string> Bridge { get; } =
        Text("--bridge", "PATH", "Only join standard input and output to a running device's socket. ssh:// does this.");

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<int> Number(string name, int usual, int least, int most, string description) => new(name)
    {
        HelpName = "N",
        Description = description,
        DefaultValueFactory = _ => usual,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out int value) || value < least || value > most)
            {
                result.AddError($"{name} takes a whole number from {least} to {most}.");
            }

            return value;
        },
    };
}
