using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Cli.Devices;

/// <summary><c>push</c>, <c>pull</c> and <c>rollback</c>.</summary>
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
            DeviceStatus before = client.Status();
            client.Push(model.For(client, twin => terminal.Warn(twin)).Image);
            DeviceOptions.WarnIfVolatile(client, terminal);
            return Report(client, before, terminal);
        });
    }

    public static Command Pull()
    {
        var output = new OutputOption("--output", "MODEL.ebm", "Where to write the model.", OutputKind.Model);
        var command = new Command("pull", "Fetch the model that a device runs.") { output };
        return DeviceOptions.Talks(command, (client, parsed, terminal) =>
        {
            byte[] image = client.ReadModel() ?? throw new DeviceException(
                new Problem($"The device at {client.Address} holds no model.", $"Give it one with {Operation.Push}."));
            var model = ModelFile.From(image, "The device's model");
            OutputFile file = output.Given(parsed)!;
            KeepSideFile(file.Path, model);
            file.Write(image);
            terminal.Line(
                $"Model      {file.Path}, format {model.Model.Version}, {image.Length} bytes, checksum {model.Checksum}");
            WearerFacts.Print(model.Provenance, terminal);
            terminal.Result(() => WearerFacts.AddTo(model.Provenance, new()
            {
                ["model"] = model.Checksum,
                ["checksum"] = model.Checksum,
                ["formatVersion"] = model.Model.Version,
                ["bytes"] = image.Length,
                ["simulated"] = client.Info.Simulated,
            }));
            return ExitCode.Done;
        });
    }

    public static Command Rollback() => DeviceOptions.Talks(
        new Command("rollback", "Return a device to the model that it ran before. A second rollback undoes the first."),
        (client, _, terminal) =>
        {
            DeviceStatus before = client.Status();
            client.Rollback();
            return Report(client, before, terminal);
        });

    // A side file is of no use without its own model, and may be all that is left of weeks of trials.
    private static void KeepSideFile(string path, ModelFile pulled)
    {
        if (File.Exists(path) && SideFile.PathBeside(path) is var side && File.Exists(side) && !SideFile.IsOf(side, pulled))
        {
            throw new InputException(
                $"{path} is another model, and the trials in {side} would be lost with it.",
                "Choose another name for the output.");
        }
    }

    private static ExitCode Report(DeviceClient client, DeviceStatus before, Terminal terminal)
    {
        DeviceStatus status = client.Status();
        string device = client.Info.Simulated ? "The simulated device" : "The device";
        ModelFile? model = client.StoredModel(status);
        terminal.Warn(SetupAdvice.For(client.ReadConfig(), status, model));
        terminal.Warn(status.StoreWarnings());
        if (before.Frozen && !status.Frozen)
        {
            terminal.Warn((string[])["Adaptation was frozen, and runs again for this model. 'edgebci control freeze' stops it."]);
        }

        terminal.Line($"{device} has checked and stored model {status.Model}, and switched to it.");
        WearerFacts.Print(model?.Provenance, terminal);
        if (status.PreviousModel != null)
        {
            terminal.Line($"'edgebci rollback' returns to {status.PreviousModel}.");
        }

        terminal.Result(() => WearerFacts.AddTo(
            model?.Provenance,
            new() { ["model"] = status.Model, ["previousModel"] = status.PreviousModel, ["simulated"] = client.Info.Simulated }));
        return ExitCode.Done;
    }
}
