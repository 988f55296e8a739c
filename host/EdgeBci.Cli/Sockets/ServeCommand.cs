using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Devices;
using EdgeBci.Cli.Shell;

namespace EdgeBci.Cli.Sockets;

internal static class ServeCommand
{
    private const int UsualPort = 8765;

    public static Command Create()
    {
        Option<string> port = Flags.Text("--port", "N", $"The port on 127.0.0.1, or 0 for any. Default: {UsualPort}.");
        var origins = new Option<string[]>("--allow-origin")
        {
            HelpName = "URL",
            Description = "Let in the web pages of this origin, such as http://localhost:8000. Repeat it for more.",
        };
        var command = new Command("serve", "Offer a device to games and scripts, as a WebSocket of JSON.") { port, origins };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            int number = Flags.Port(parsed.GetValue(port)) ?? UsualPort;
            var allowed = new AllowedOrigins(parsed.GetValue(origins) ?? []);
            using var relay = new DeviceRelay(() => device.Connect(parsed), terminal.Note);
            using var interruption = new Interruption();
            using var server = new RelayServer(relay, number, allowed);
            terminal.Line($"Serving the device at {server.Url}");
            terminal.Result(() => new JsonObject { ["url"] = server.Url.AbsoluteUri });
            terminal.Note("Ctrl-C stops.");
            relay.Run(interruption.Token);
            return ExitCode.Done;
        });
    }
}
