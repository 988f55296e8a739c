using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Link;

namespace EdgeBci.Cli.Devices;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var lines = new Option<bool>("--jsonl") { Description = "Print a line of JSON for each decision. --json does the same." };
        Option<string> osc = DeviceOptions.Text("--osc", "HOST:PORT", "Also send each decision as OSC, over UDP.");
        Option<string> seconds = DeviceOptions.Text("--seconds", "N", "Stop after this long. Otherwise Ctrl-C stops it.");
        var command = new Command("monitor", "Watch a device's decisions and commands, and pass them on to other programs.") { lines, osc, seconds };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            double? limit = Flags.Number(parsed.GetValue(seconds), seconds.Name, 0.1, 1e6);
            using OscSender? sender = parsed.GetValue(osc) is { } address ? OscSender.To(address) : null;
            using DeviceClient client = device.Connect(parsed);
            using var interruption = new Interruption();
            TextWriter output = parsed.InvocationConfiguration.Output;
            using MonitorView? view = terminal.Json || parsed.GetValue(lines) ? null : new MonitorView(output);
            terminal.Note($"Watching {client.Address}{(client.Info.Simulated ? ", which is simulated" : "")}. Ctrl-C stops.");
            interruption.After(limit);
            foreach (Reading reading in new DeviceWatch(client).Follow(interruption.Token))
            {
                sender?.Send(reading);
                terminal.Warn(sender?.Problem is { } problem ? [problem] : []);
                if (view != null)
                {
                    view.Show(reading);
                }
                else
                {
                    output.WriteLine(reading.ToJson().ToJsonString());
                }
            }

            return ExitCode.Done;
        });
    }
}
