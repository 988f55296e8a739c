using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Training.Batch;

namespace EdgeBci.Cli.Models;

internal sealed class AdaptCommand
{
    private readonly InputArgument<string> _model = new("MODEL.ebm", ModelFile.Files) { Description = "The trained model." };
    private readonly InputArgument<string[]> _files = new("FILE", Recording.Files)
    {
        Description = "Recordings of the new day. They need no cues.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly OutputOption _output =
        new("--output", "NEW.ebm", "Where to write the adapted model.", TrainedFiles.Outputs);

    private readonly Option<string> _method = new("--method")
    {
        HelpName = "NAME",
        Description = $"One of {string.Join(", ", BatchMethod.All.Select(method => method.Name))}.",
        DefaultValueFactory = _ => BatchMethod.All[0].Name,
    };

    private readonly Option<string[]> _set = FittingOptions.SetOption();
    private readonly Command _command;
    private readonly ClassOptions _classes;
    private readonly RecordingOptions _reading;

    private AdaptCommand()
    {
        _command = new Command("adapt", "Carry a model to a new day, from signal with no labels.")
        {
            _model, _files, _output, _method, _set,
        };
        _classes = new ClassOptions(_command, "The cues' codes, if they are not the model's. Only their times are used.");
        _reading = new RecordingOptions(_command);
    }

    public static Command Create()
    {
        var adapt = new AdaptCommand();
        return adapt._command.Does(adapt.Run);
    }

    private static void Print(BatchAdaptation adapted, BatchMethod method, string output, Terminal terminal)
    {
        NewDay day = adapted.Day;
        var model = ModelFile.From(adapted.Image);
        var residuals = day.Residuals();
        terminal.Line($"New day    {day.Seconds:0} s of sound signal, as {day.Trials.Count} "
            + $"{(day.HasCues ? "cued trials" : "fixed windows")}");
        if (residuals is var (before, today))
        {
            terminal.Line($"Residual   {today:0.000}, against {before:0.000} in the calibration: the larger, "
                + "the further the day has moved");
        }

        terminal.Line($"Method     {method.Name}{(adapted.Mu is { } mu ? $", mu={Numbers.Show(mu)}" : "")}");
        terminal.Line($"Model      {output}, format {model.Model.Version}, {adapted.Image.Length} bytes, "
            + $"checksum {model.Checksum}{(adapted.Twin is null ? "" : ", with a format 1 twin beside it")}");
        terminal.Result(() => new JsonObject
        {
            ["method"] = method.Name,
            ["formatVersion"] = model.Model.Version,
            ["twin"] = adapted.Twin is not null,
            ["bytes"] = adapted.Image.Length,
            ["checksum"] = model.Checksum,
            ["seconds"] = day.Seconds,
            ["trials"] = day.Trials.Count,
            ["cued"] = day.HasCues,
            ["mu"] = adapted.Mu,
            ["residual"] = residuals?.Today,
            ["calibrationResidual"] = residuals?.Calibration,
        });
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string model = parsed.GetRequiredValue(_model), output = parsed.GetRequiredValue(_output);
        string[] files = parsed.GetRequiredValue(_files);
        var method = BatchMethod.Find(parsed.GetRequiredValue(_method));
        double? mu = method.GivenMu(FittingOptions.HyperParameters(parsed.GetValue(_set)));

        var adapted = BatchAdaptation.Of(
            model, _reading.Open(parsed, files, terminal), method, mu, _classes.Read(parsed));
        terminal.Warn(adapted.Warnings);
        adapted.Save(output);
        Print(adapted, method, output, terminal);
        return ExitCode.Done;
    }
}
