using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Keys;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Link.Lsl;
using Microsoft.Win32.SafeHandles;

namespace EdgeBci.Cli.Devices;

internal static class MonitorCommand
{
    public static Command Create()
    {
        var lines = new Option<bool>("--jsonl") { Description = "Print a line of JSON for each decision, as it comes." };
        Option<string> osc = Flags.Text("--osc", "HOST:PORT", "Also send each decision as OSC, over UDP.");
        Option<string> seconds = Flags.Text("--seconds", "N", "Stop after this long. Otherwise Ctrl-C stops it.");
        var command = new Command(
            "monitor", "Watch a device's decisions, commands and answers, and pass them on.") { lines, osc, seconds };
        var lsl = new LslOutputOptions(command);
        var keys = new KeyOptions(command);
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            double? limit = Flags.Number(parsed.GetValue(seconds), seconds.Name, 0.1, 1e6);
            KeyMap? keyMap = keys.Read(parsed);
            using OscSender? sender = parsed.GetValue(osc) is { } address ? OscSender.To(address) : null;
            string? lslName = lsl.Read(parsed);
            using DeviceClient client = device.Connect(parsed);
            using StreamPublisher? publisher = lslName is null ? null : new StreamPublisher(client, lslName);
            using var interruption = new Interruption();
            terminal.Note($"Watching {client.Address}{(client.Info.Simulated ? ", which is simulated" : "")}. Ctrl-C stops.");
            interruption.After(limit);
            try
            {
                IEnumerable<Reading> readings =
                    publisher?.Follow(interruption.Token) ?? new DeviceWatch(client).Follow(interruption.Token);
                readings = keyMap is null ? readings : keys.Pressing(readings, keyMap, client, parsed, terminal);
                readings = sender is null ? readings : Relayed(readings, sender, terminal);
                if (terminal.Json && !parsed.GetValue(lines))
                {
                    Summarise(readings, terminal);
                }
                else
                {
                    Show(readings, Output(parsed), parsed.GetValue(lines));
                }
            }
            catch (IOException)
            {
                // The program that was reading has ended.
            }

            return ExitCode.Done;
        });
    }

    private static IEnumerable<Reading> Relayed(IEnumerable<Reading> readings, OscSender sender, Terminal terminal)
    {
        foreach (Reading reading in readings)
        {
            sender.Send(reading);
            terminal.Warn(sender.Problem is { } problem ? [problem] : []);
            yield return reading;
        }
    }

    private static void Show(IEnumerable<Reading> readings, TextWriter output, bool asJson)
    {
        using var view = new MonitorView(output);
        Action<Reading> show = asJson ? reading => output.WriteLine(reading.ToJson().ToJsonString()) : view.Show;
        foreach (Reading reading in readings)
        {
            show(reading);
        }
    }

    private static void Summarise(IEnumerable<Reading> readings, Terminal terminal)
    {
        JsonArray commands = [], answers = [];
        long decisions = 0;
        JsonNode? last = null;
        foreach (Reading reading in readings)
        {
            decisions += reading.Decision is null ? 0 : 1;
            last = reading.ToJson();
            if (reading.Command is not null)
            {
                commands.Add(reading.ToJson());
            }

            if (reading.Ask is AskState.Answered or AskState.Unsure)
            {
                answers.Add(reading.ToJson());
            }
        }

        terminal.Result(() =>
            new JsonObject { ["decisions"] = decisions, ["commands"] = commands, ["answers"] = answers, ["last"] = last });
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
