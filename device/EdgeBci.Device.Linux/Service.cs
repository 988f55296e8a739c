using System.CommandLine;
using System.Runtime.InteropServices;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Device.Linux.Links;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Recordings;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Linux;

/// <summary>Opens the store, the board and the links, and runs the device until it is told to stop.</summary>
internal static class Service
{
    public const int BadUsage = 2;
    public const int Unavailable = 3;

    public static int Run(Arguments arguments, ParseResult parsed)
    {
        try
        {
            if (parsed.GetValue(arguments.Bridge) is { } socket)
            {
                Bridge.Run(socket);
                return 0;
            }

            string name = parsed.GetRequiredValue(arguments.Board);
            Option[] simulations = [arguments.Faults, arguments.BoardFaults, arguments.Play];
            if (name != SimulatedHeadset.Name && simulations.FirstOrDefault(each => parsed.GetResult(each) != null) is { } given)
            {
                return Fail(BadUsage, $"{given.Name} is only for --board sim. Leave it out.");
            }

            SimulatedHeadset? simulated = name == SimulatedHeadset.Name ? Simulate(arguments, parsed) : null;
            using Board? board = simulated == null ? Board.Open(name) : null;
            using var store = new StoreFolder(
                parsed.GetRequiredValue(arguments.Store), simulated == null ? SerialNumber.OfProcessor : null);
            using var runner = new DeviceRunner();
            DeviceLoop loop = simulated?.Boot(store, runner.Links, hostsTimeOut: true) ?? Boot(board!, store, runner.Links);
            Serve(loop, runner, arguments, parsed);
            return 0;
        }
        catch (BoardException error)
        {
            return Fail(error.IsBadInput ? BadUsage : Unavailable, error.Message);
        }
        catch (Exception error) when (error is FormatException or InputException)
        {
            return Fail(BadUsage, error.Message);
        }
        catch (IOException error)
        {
            return Fail(Unavailable, error.Message);
        }
    }

    public static int Fail(int exitCode, string message)
    {
        Console.Error.WriteLine($"error: {message}");
        return exitCode;
    }

    private static DeviceLoop Boot(Board board, StoreFolder store, ILink[] links) =>
        new(new DeviceParts(board.Name, board.Electrodes, board.Amplifier, board.Clock, store.Storage)
        {
            Serial = store.Serial,
            Links = links,
            Recorder = store.Recorder,
            Led = board.Led,
            Buzzer = board.Buzzer,
            Button = board.Button,
            OpenOutput = board.OpenOutput,
        });

    private static SimulatedHeadset Simulate(Arguments arguments, ParseResult parsed) => new(new SimulationOptions
    {
        Wearer = new WearerOptions { Seed = parsed.GetValue(arguments.Seed), Day = parsed.GetValue(arguments.Day) },
        Speed = parsed.GetValue(arguments.Speed),
        Faults = [.. (parsed.GetValue(arguments.Faults) ?? []).Select(Fault.Parse)],
        BoardFaults = [.. (parsed.GetValue(arguments.BoardFaults) ?? []).Select(BoardFault.Parse)],
        Signal = parsed.GetValue(arguments.Play) is { } file ? PlaybackSignal.Of(Recording.OpenEdf(file)) : null,
        Format1Only = parsed.GetValue(arguments.Format1Only),
        BeforeSample = SimulatedHeadset.Practise,
    });

    private static void Serve(DeviceLoop loop, DeviceRunner runner, Arguments arguments, ParseResult parsed)
    {
        using var stop = new CancellationTokenSource();
        using PosixSignalRegistration interrupt = StopOn(PosixSignal.SIGINT, stop), terminate = StopOn(PosixSignal.SIGTERM, stop);
        using SerialServer? serial =
            parsed.GetValue(arguments.Serial) is { } port
                ? new SerialServer(port, parsed.GetValue(arguments.Baud), runner)
                : null;
        using SocketServer? socket = parsed.GetValue(arguments.Socket) is { } path ? new SocketServer(path, runner) : null;

        // The device stays up with a faulty amplifier, so that a host can ask it why, and keeps trying it.
        if (loop.Headset.Sampler.Fault != AmplifierFault.None)
        {
            Console.Error.WriteLine($"warning: {AmplifierFaults.Remedy(loop.Headset.Sampler.Fault)}");
        }

        if (loop.Headset.DisarmedByDamage)
        {
            Console.Error.WriteLine(
                "warning: The store is damaged, so the outputs are disarmed. Check 'edgebci status' and 'edgebci config'.");
        }

        using var systemd = new Systemd(() => runner.Rounds);
        Console.WriteLine("ready");
        runner.Run(loop, stop.Token);
    }

    private static PosixSignalRegistration StopOn(PosixSignal signal, CancellationTokenSource stop) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        });
}
