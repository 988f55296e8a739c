using System.CommandLine;
using EdgeBci.Cli.Models;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Inspecting;

namespace EdgeBci.Cli.Files;

internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new InputArgument<string>("FILE", FileSymbols.Alone) { Description = "A recording, or a model." };
        var command =
            new Command("inspect", "Show what a recording or a model holds, and the command that would train on it.") { file };
        var reading = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(file);
            if (ModelFile.LooksLikeModel(path))
            {
                return ModelSummary.Show(path, terminal);
            }

            Recording recording = reading.Open(parsed, [path], terminal)[0];
            ChannelSurvey[] health = ChannelSurvey.Of(recording);
            List<string> flags = [.. reading.Given(parsed), .. TrainSuggestion.Flags(recording, health)];
            if (UnitCheck.Doubt(recording, recording.OfKind(ChannelKind.Eeg)) is { } doubt)
            {
                terminal.Warn(doubt.After($"{recording.Name}:"));
                flags.AddRange(recording.Options.Unit == null ? ["--unit", TrainSuggestion.Blank] : []);
            }

            string[] words = ["edgebci", "train", path.StartsWith('-') ? $"./{path}" : path, .. flags, "-o", "model.ebm"];
            new RecordingSummary(recording, health, string.Join(' ', words.Select(ShellWord.Quoted))).Show(terminal);
            return ExitCode.Done;
        });
    }
}
