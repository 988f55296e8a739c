using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Models.Files;

namespace EdgeBci.Cli.Devices;

/// <summary><c>push</c> and <c>rollback</c>.</summary>
internal static class ModelCommands
{
    public static Command Push()
    {
        var path = new InputArgument<string>("MODEL.ebm", ModelFile.Files) { Description = "A model from 'edgebci train'." };
        var command = new Command("push", "Send a model to a device, which checks it, stores it and runs it.") { path };
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            var model = new ModelChoice(parsed.GetRequiredValue(path));
            using DeviceClient client = device.Connect(parsed);
            client.Push(model.For(client, twin => terminal.Warn(twin)).Image);
            DeviceOptions.WarnIfVolatile(client, terminal);
            return Report(client, terminal);
        });
    }

    public static Command Rollback() => DeviceOptions.Talks(
        new Command("rollback", "Return a device to the model that it ran before. A second rollback undoes the first."),
        (client, _, terminal) =>
        {
            client.Rollback();
            return Report(client, terminal);
        });

    private static ExitCode Report(DeviceClient client, Terminal terminal)
    {
        DeviceStatus status = client.Status();
        string device = client.Info.Simulated ? "The simulated device" : "The device";
        terminal.Warn(SetupAdvice.For(client.ReadConfig(), status, client.StoredModel(status)));
        terminal.Line($"{device} has checked and stored model {status.Model}, and switched to it.");
        if (status.PreviousModel != null)
        {
            terminal.Line($"'edgebci rollback' returns to {status.PreviousModel}.");
        }

        terminal.Result(() =>
            new() { ["model"] = status.Model, ["previousModel"] = status.PreviousModel, ["simulated"] = client.Info.Simulated });
        return ExitCode.Done;
    }
}
