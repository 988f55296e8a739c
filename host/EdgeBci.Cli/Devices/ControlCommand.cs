using System.CommandLine;
using EdgeBci.Client;

namespace EdgeBci.Cli.Devices;

internal static class ControlCommand
{
    private static readonly Dictionary<string, Action<DeviceClient>> Actions = new()
    {
        ["arm"] = client => client.Arm(true),
        ["disarm"] = client => client.Arm(false),
        ["freeze"] = client => client.Freeze(true),
        ["resume"] = client => client.Freeze(false),
        ["reset"] = client => client.ResetAdaptation(),
    };

    public static Command Create()
    {
        var action = new Argument<string>("ACTION")
        {
            Description = "arm or disarm the output pins; freeze or resume the adaptation, or reset it to the calibration.",
        };
        action.AcceptOnlyFromAmong([.. Actions.Keys]);
        return DeviceOptions.Talks(
            new Command("control", "Do what a device's button does, from here.") { action },
            (client, parsed, terminal) =>
            {
                Actions[parsed.GetRequiredValue(action)](client);
                return StatusCommand.Show(client, terminal);
            });
    }
}
