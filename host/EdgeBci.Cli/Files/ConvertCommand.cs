using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Cli.Files;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var file = new InputArgument<string>("FILE", Recording.Files) { Description = "A recording in any format that we read." };
        var output = new OutputArgument("OUT.bdf", OutputKind.AnyBdf) { Description = "The BDF+ file to write." };
        var force = new Option<bool>("--force") { Description = "Replace a BDF file that convert did not write." };
        var command = new Command("convert", "Write a recording as BDF+, with its events and gaps.") { file, output, force };
        var reading = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            (string from, string to) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(output));
            if (!Path.GetExtension(to).Equals(".bdf", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"{to} would hold BDF+, which other programs know by its name. End it with .bdf.");
            }

            Recording recording = reading.Open(parsed, [from], terminal)[0];
            if (!parsed.GetValue(force) && !BdfExport.MayReplace(recording, to))
            {
                throw new InputException(
                    $"{to} is a recording that convert did not write, so it is not overwritten. "
                    + "Choose another name for the output, or give --force to replace it.");
            }

            terminal.Warn(BdfExport.Write(recording, to));
            terminal.Line(
                $"Wrote {to}: {Numbers.Count(recording.Channels.Count, "channel")} at {Numbers.Show(recording.Rate)} Hz, "
                + $"{Numbers.Show(recording.Seconds)} s, {Numbers.Count(recording.Events.Count, "event")}.");
            terminal.Result(() => new JsonObject
            {
                ["file"] = to,
                ["rate"] = recording.Rate,
                ["samples"] = recording.Samples,
                ["channels"] = recording.Channels.Count,
                ["events"] = recording.Events.Count,
            });
            return ExitCode.Done;
        });
    }
}
