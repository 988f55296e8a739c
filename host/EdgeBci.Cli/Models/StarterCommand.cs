using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Devices;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Electrodes;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Basics;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Priors;
using EdgeBci.Training.Starters;

namespace EdgeBci.Cli.Models;

internal sealed class StarterCommand
{
    private readonly OutputOption _output = new("--output", "MODEL.ebm", "Where to write the model.", TrainedFiles.Outputs);

    private readonly Option<string> _channels =
        Flags.Text("--channels", "C3,Cz,C4", "The electrodes, by their names in the 10-20 system. By default, the device's.");

    private readonly Option<string> _rate = Flags.Text("--rate", "HZ", "The sample rate. By default, the device's.");

    private readonly Option<string> _falsePerMinute =
        Flags.Text("--false-per-minute", "X", "The false commands a minute of rest to set the thresholds for. By default 1.");

    private readonly Option<string> _without =
        Flags.Text("--without", "S007,...", "PhysioNet subjects to leave out of the prior, so as to test on them.");

    private readonly Option<string> _wearer = WearerFacts.Option();
    private readonly DeviceOptions _device;

    private StarterCommand(Command command)
    {
        foreach (Option option in (Option[])[_output, _channels, _rate, _wearer, _falsePerMinute, _without])
        {
            command.Add(option);
        }

        _device = new DeviceOptions(command, required: false);
    }

    public static Command Create()
    {
        var command = new Command("starter", "Make a model of left against right hand that needs no calibration.");
        return command.Does(new StarterCommand(command).Run);
    }

    private static void Print(StarterResult starter, string path, Terminal terminal)
    {
        ModelFile model = starter.Model;
        double warmUp = model.Design.WarmUpHops * model.Design.Schedule.HopSeconds;
        WearerFacts.Print(model.Provenance, terminal);
        terminal.Line($"Channels   {string.Join(", ", model.Channels)}, at {Numbers.Show(model.Rate)} Hz");
        terminal.Line($"Prior      {starter.People} people of the {PriorFile.Credit}");
        terminal.Line($"Model      {path}, format {model.Model.Version}, {model.Image.Length} bytes, checksum {model.Checksum}");
        terminal.Line($"Asks       answered at a confidence of {Starter.Confidence:0.##}, unless they name another");
        terminal.Line();
        terminal.Line($"Keep still for the first {warmUp + 1:0} s, while it learns the signal. Then imagine moving either hand.");
        terminal.Line("It has seen nothing of this wearer: about one answer in three is wrong, and for some people half.");
        terminal.Line("It cannot know swapped leads, so check that each electrode is where its name says.");
        terminal.Line("After a round with cues, 'edgebci update' makes it the wearer's own.");
        terminal.Result(() => WearerFacts.AddTo(model.Provenance, new JsonObject
        {
            ["method"] = model.Method,
            ["formatVersion"] = model.Model.Version,
            ["bytes"] = model.Image.Length,
            ["checksum"] = model.Checksum,
            ["channels"] = new JsonArray([.. model.Channels.Select(name => (JsonNode)name)]),
            ["classes"] = new JsonArray([.. model.ClassNames.Select(name => (JsonNode)name)]),
            ["rate"] = model.Rate,
            ["interval"] = new JsonArray(model.Interval.Start, model.Interval.End),
            ["confidence"] = Starter.Confidence,
            ["warmUpSeconds"] = warmUp,
            ["people"] = starter.People,
        }));
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<string>? channels = Flags.Channels(parsed.GetValue(_channels));
        double? rate = Flags.Number(parsed.GetValue(_rate), _rate.Name, 1, 100_000);
        var settings = new StarterSettings
        {
            FalsePerMinute =
                Flags.Number(parsed.GetValue(_falsePerMinute), _falsePerMinute.Name, 0.01, 60) ?? Tuning.DefaultBudget,
            Wearer = parsed.GetValue(_wearer),
            Without = parsed.GetValue(_without)?
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [],
        };
        if (_device.Address(parsed) is not null)
        {
            using DeviceClient client = _device.Connect(parsed);
            (channels, rate) = FromDevice(client, channels, rate, terminal);
        }

        StarterResult starter = channels is not null && rate is { } hertz
            ? Starter.Make(channels, hertz, settings)
            : throw new InputException(
                "A starter needs the electrodes' names and the sample rate. Give both, as in --channels C3,Cz,C4 --rate 250, "
                + "or take them from a device with --device.");
        string path = parsed.GetRequiredValue(_output);
        terminal.Warn(starter.Warnings);
        starter.Files.Save(path);
        Print(starter, path, terminal);
        return ExitCode.Done;
    }

    private (IReadOnlyList<string>, double) FromDevice(
        DeviceClient client, IReadOnlyList<string>? channels, double? rate, Terminal terminal)
    {
        string[] own = [.. client.ReadConfig().Channels.Where(name => name != "")];
        if (channels?.ExceptBy(own.Select(ElectrodeName.Normalise), ElectrodeName.Normalise).FirstOrDefault() is { } absent)
        {
            throw new InputException($"The device has no electrode {absent}: it has {string.Join(", ", own)}. "
                + "Choose among those, or name its inputs with 'edgebci config --channels'.");
        }

        if (rate is { } given && given != client.Info.Rate)
        {
            throw new InputException($"The device runs at {client.Info.Rate} Hz. Leave out {_rate.Name}.");
        }

        if (!client.Info.Runs(ModelFormat.NewestVersion))
        {
            terminal.Warn("This device runs only format 1, and a starter is of format 2. Update its firmware before you push.");
        }

        return (channels ?? own, client.Info.Rate);
    }
}
