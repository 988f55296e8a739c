using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Device.Hosting;
using EdgeBci.Link.Devices;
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
        new("--store", "DIR", "Where sim or cyton: keeps its model and settings between commands.", StoreFolder.Files);

    public DeviceOptions(Command command, bool required = true)
    {
        _device.Required = required;
        foreach (Option option in (Option[])[_device, _baud, _timeout, _sshConfig, _store])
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
    };

    public DeviceClient Connect(ParseResult parsed) => AnyDevice.Connect(
        parsed.GetRequiredValue(_device),
        Read(parsed) with { Simulation = new SimulationOptions { BeforeSample = SimulatedHeadset.Practise } });
}
