using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Link.Devices;

namespace EdgeBci.Cli.Devices;

internal static class DevicesCommand
{
    public static Command Create()
    {
        var lsl = new Option<bool>("--lsl") { Description = "Also look for LSL streams, which asks the local network." };
        return new Command("devices", "List the likely addresses of devices.") { lsl }
            .Does((parsed, terminal) => List(parsed.GetValue(lsl), terminal));
    }

    private static ExitCode List(bool withStreams, Terminal terminal)
    {
        IReadOnlyList<LikelyDevice> streams = withStreams ? PortFinder.FindStreams() : [];
        IReadOnlyList<LikelyDevice> found = [.. streams, .. PortFinder.Find()];
        int width = found.Max(device => device.Address.Length) + 2;
        foreach (LikelyDevice device in found)
        {
            terminal.Line(device.Address.PadRight(width) + device.Description);
        }

        terminal.Note("A Raspberry Pi on the network is ssh://USER@HOST."
            + (!withStreams ? " To look for LSL streams, add --lsl." : streams.Count == 0 ? " No LSL stream answers." : ""));
        terminal.Result(() => new() { ["devices"] = new JsonArray([.. found.Select(ToJson)]) });
        return ExitCode.Done;
    }

    private static JsonObject ToJson(LikelyDevice device) =>
        new() { ["address"] = device.Address, ["description"] = device.Description };
}
