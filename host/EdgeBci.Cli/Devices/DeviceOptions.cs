using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Device.Hosting;
using EdgeBci.Link.Devices;
using EdgeBci.Link.Lsl;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Transport;

namespace EdgeBci.Cli.Devices;

/// <summary>The options that every command which talks to a device takes. Make one for each command.</summary>
internal sealed class DeviceOptions
{
    private readonly InputOption<string> _device =
        new("--device", "ADDRESS", $"The device: {AnyDevice.Forms}.", AnyDevice.Files);
    private readonly Option<string> _baud =
        Flags.Text("--baud", "N", $"The speed of a serial port. Default: {SerialLine.DefaultBaud}.");
    private readonly Option<string> _timeout =
        Flags.Text("--timeout", "SECONDS", "How long the device may be silent. Default: 5.");
    private readonly InputOption<string> _sshConfig =
        new("--ssh-config", "FILE", "A configuration for ssh to read in place of your own.", FileSymbols.Alone);
    private readonly InputOption<string> _store =
        new("--store", "DIR", "Where sim, cyton: or lsl: keeps its model and settings between commands.", StoreFolder.Files);
    private readonly SignalOptions? _signal;

    /// <param name="describesStreams">False where the same flags describe the command's recordings.</param>
    public DeviceOptions(Command command, bool required = true, bool describesStreams = true)
    {
        _signal = describesStreams ? new SignalOptions("an LSL stream") : null;
        _device.Required = required;
        foreach (Option option in (Option[])[_device, _baud, _timeout, _sshConfig, _store, .. _signal?.All ?? []])
        {
            command.Add(option);
        }
    }

    /// <summary>A command whose work is done with a connected device.</summary>
    public static Command Talks(Command command, Func<DeviceClient, ParseResult, Terminal, ExitCode> work)
    {
        var options = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            using DeviceClient client = options.Connect(parsed);
            return work(client, parsed, terminal);
        });
    }

    /// <summary>Tells a user who has just changed <c>sim</c> that it will not last.</summary>
    public static void WarnIfVolatile(DeviceClient client, Terminal terminal)
    {
        if (client.InProcess() is { IsVolatile: true })
        {
            terminal.Note("The simulated device ends with this command. To keep what it stores, add --store DIR.");
        }
    }

    public string? Address(ParseResult parsed) => parsed.GetValue(_device);

    public LinkOptions Read(ParseResult parsed) => new()
    {
        Baud = (int)(Flags.Number(parsed.GetValue(_baud), _baud.Name, 300, 4_000_000) ?? SerialLine.DefaultBaud),
        Timeout = Flags.Number(parsed.GetValue(_timeout), _timeout.Name, 0.1, 3600) is { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null,
        SshConfig = parsed.GetValue(_sshConfig),
        Store = parsed.GetValue(_store),
        Signal = ReadSignal(parsed),
        Warn = problem => new Terminal(parsed).Warn(problem),
    };

    public DeviceClient Connect(ParseResult parsed) => AnyDevice.Connect(
        parsed.GetRequiredValue(_device),
        Read(parsed) with { Simulation = new SimulationOptions { BeforeSample = SimulatedHeadset.Practise } });

    private ReadOptions ReadSignal(ParseResult parsed) =>
        _signal?.All.FirstOrDefault(option => parsed.GetResult(option) != null) is { } given
            && Address(parsed) is { } address && StreamFinder.NameIn(address) == null
            ? throw new InputException(
                $"{given.Name} describes an LSL stream, and {address} is none. Leave it out, and see 'edgebci config'.")
            : _signal?.Read(parsed) ?? ReadOptions.Default;
}
