using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Link;
using Microsoft.Win32.SafeHandles;

namespace EdgeBci.Cli.Devices;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var lines = new Option<bool>("--jsonl") { Description = "Print a line of JSON for each decision. --json does the same." };
        Option<string> osc = DeviceOptions.Text("--osc", "HOST:PORT", "Also send each decision as OSC, over UDP.");
        Option<string> seconds = DeviceOptions.Text("--seconds", "N", "Stop after this long. Otherwise Ctrl-C stops it.");
        var command = new Command(
            "monitor", "Watch a device's decisions and commands, and pass them on to other programs.") { lines, osc, seconds };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            double? limit = Flags.Number(parsed.GetValue(seconds), seconds.Name, 0.1, 1e6);
            using OscSender? sender = parsed.GetValue(osc) is { } address ? OscSender.To(address) : null;
            using DeviceClient client = device.Connect(parsed);
            using var interruption = new Interruption();
            terminal.Note($"Watching {client.Address}{(client.Info.Simulated ? ", which is simulated" : "")}. Ctrl-C stops.");
            interruption.After(limit);
            try
            {
                IEnumerable<Reading> readings = new DeviceWatch(client).Follow(interruption.Token);
                Relay(readings, Output(parsed), terminal.Json || parsed.GetValue(lines), sender, terminal);
            }
            catch (IOException)
            {
                // The program that was reading has ended.
            }

            return ExitCode.Done;
        });
    }

    private static void Relay(IEnumerable<Reading> readings, TextWriter output, bool asJson, OscSender? sender, Terminal terminal)
    {
        using var view = new MonitorView(output);
        Action<Reading> show = asJson ? reading => output.WriteLine(reading.ToJson().ToJsonString()) : view.Show;
        foreach (Reading reading in readings)
        {
            sender?.Send(reading);
            terminal.Warn(sender?.Problem is { } problem ? [problem] : []);
            show(reading);
        }
    }

    // Console.Out hides a broken pipe, so "monitor | head" would never end.
    private static TextWriter Output(ParseResult parsed)
    {
        TextWriter output = parsed.InvocationConfiguration.Output;
        if (OperatingSystem.IsWindows() || !ReferenceEquals(output, Console.Out) || !Console.IsOutputRedirected)
        {
            return output;
        }

        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? output : new StreamWriter(stream) { AutoFlush = true };
    }
}
