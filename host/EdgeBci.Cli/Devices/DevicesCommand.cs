using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Link.Devices;

namespace EdgeBci.Cli.Devices;

internal static class DevicesCommand
{
    public static Command Create() => new Command("devices", "List the likely addresses of devices.").Does((_, terminal) =>
    {
        IReadOnlyList<LikelyDevice> found = PortFinder.Find();
        int width = found.Max(device => device.Address.Length) + 2;
        foreach (LikelyDevice device in found)
        {
            terminal.Line(device.Address.PadRight(width) + device.Description);
        }

        terminal.Note("A Raspberry Pi on the network is ssh://USER@HOST.");
        terminal.Result(() => new() { ["devices"] = new JsonArray([.. found.Select(ToJson)]) });
        return ExitCode.Done;
    });

    private static JsonObject ToJson(LikelyDevice device) =>
        new() { ["address"] = device.Address, ["description"] = device.Description };
}
