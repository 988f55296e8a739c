using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Models;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Updating;

namespace EdgeBci.Cli.Wearers;

internal sealed class UpdateCommand
{
    // The output may be the model itself, so its files are not held against the output. Their kinds still guard them.
    private readonly InputArgument<string> _model = new("MODEL.ebm", _ => []) { Description = "A starter, or a trained model." };
    private readonly InputArgument<string[]> _files = new("FILE", Recording.Files)
    {
        Description = "New recordings with cues, from a calibration or a game. Those of one date, or of none, are one day.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly OutputOption _output =
        new("--output", "NEW.ebm", "Where to write the updated model. It may be the model itself.", TrainedFiles.Outputs);

    private readonly Option<string> _wearer = WearerFacts.Option();

    private readonly Option<string> _interval =
        Flags.Text("--interval", "START:END", "The seconds after the cue that count, if not the model's.");

    private readonly Command _command;
    private readonly ClassOptions _classes;
    private readonly RecordingOptions _reading;

    private UpdateCommand()
    {
        _command = new Command("update", "Add a day's trials to a model, and say how it did on them before it learned.")
        {
            _model, _files, _output, _wearer, _interval,
        };
        _classes = new ClassOptions(_command, "The cues' codes, if they are not the model's.");
        _reading = new RecordingOptions(_command);
    }

    public static Command Create()
    {
        var update = new UpdateCommand();
        return update._command.Does(update.Run);
    }

    private static void Print(UpdateResult result, string output, Terminal terminal)
    {
        ModelFile model = result.Model;
        foreach (LearnedDay day in result.Days)
        {
            terminal.Line($"New trials {string.Join(", ", day.Trials.Zip(model.ClassNames, (count, name) => $"{count} {name}"))}"
                + $"{(day.Date is { } date ? $", on {date:yyyy-MM-dd}" : "")}; {day.Rejected.Count} rejected");
            foreach (Exclusion rejected in day.Rejected)
            {
                terminal.Line($"           rejected {rejected}");
            }

            if (day.Before is { Trials.Accuracy: { } accuracy } before)
            {
                terminal.Line(
                    $"Before     {100 * accuracy:0.0}% of {before.Trials.Trials.Count} right, by a model that had not seen them");
                if (before.Asks is { } asks)
                {
                    terminal.Line($"           asks: {CommandFigures.Describe(asks)}");
                }
            }
        }

        terminal.Line($"Model      {output}, format {model.Model.Version}, {model.Image.Length} bytes, checksum {model.Checksum}"
            + (result.Days.Count == 0 ? ", unchanged" : ""));
        WearerFacts.Print(model.Provenance, terminal);
        if (model.Design.Control is { AskGain: 0 })
        {
            terminal.Line("Asks       never answered: its held-out trials have shown no control so far");
        }

        terminal.Result(() => WearerFacts.AddTo(model.Provenance, CommandFigures.AddTo(result.AsksBefore, ToJson(result))));
    }

    private static JsonObject ToJson(UpdateResult result) => new()
    {
        ["formatVersion"] = result.Model.Model.Version,
        ["method"] = result.Model.Method,
        ["bytes"] = result.Model.Image.Length,
        ["checksum"] = result.Model.Checksum,
        ["trials"] = result.Days.Sum(day => day.Trials.Sum()),
        ["accuracyBefore"] = result.Before.Accuracy,
        ["days"] = new JsonArray([.. result.Days.Select(day => new JsonObject
        {
            ["date"] = day.Date is { } date ? $"{date:yyyy-MM-dd}" : null,
            ["trials"] = day.Trials.Sum(),
            ["rejected"] = day.Rejected.Count,
            ["accuracyBefore"] = day.Before?.Trials.Accuracy,
            ["divergence"] = day.Match?.Divergence,
            ["swapped"] = day.Match?.Swapped is var (first, second)
                ? new JsonArray(result.Model.Channels[first], result.Model.Channels[second])
                : null,
            ["unlike"] = day.Match?.IsUnlike,
        })]),
    };

    // A model that has learned swapped leads is of no use once they are put right, so the old one must outlive it.
    private static void RefuseSwappedLeads(UpdateResult result, string model)
    {
        if (result.Days.Select(day => day.Match?.Swapped).FirstOrDefault(pair => pair is not null) is var (first, second))
        {
            throw new InputException(
                $"The leads of {result.Model.Channels[first]} and {result.Model.Channels[second]} seem to be swapped since the "
                + $"model's last day, so {model} is left as it was.",
                "If they were, put them right and record again. To learn them as they are, give --output a new name.");
        }
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string model = parsed.GetRequiredValue(_model), output = parsed.GetRequiredValue(_output);
        var settings =
            new UpdateSettings(_classes.Read(parsed), parsed.GetValue(_wearer), Flags.Interval(parsed.GetValue(_interval)));
        Recording[] recordings = _reading.Open(parsed, parsed.GetRequiredValue(_files), terminal);
        UpdateResult result = terminal.WithProgress("Updating", _ => Updater.Update(model, recordings, settings));
        if (Places.Resolve(model) is { } old && Places.Holds(output, old))
        {
            RefuseSwappedLeads(result, model);
        }

        terminal.Warn(result.Warnings);
        result.Files.Save(output);
        Print(result, output, terminal);
        return ExitCode.Done;
    }
}
