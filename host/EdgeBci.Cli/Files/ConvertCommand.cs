using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Cli.Files;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A recording in any format that we read." };
        var output = new Argument<string>("OUT.bdf") { Description = "The BDF+ file to write." };
        var command = new Command("convert", "Write a recording as BDF+, with its events and gaps.") { file, output };
        var reading = new RecordingOptions(command);
        return command.Does((parsed, terminal) =>
        {
            (string from, string to) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(output));
            AtomicFile.CheckTarget(to, [from, .. reading.SideFiles(parsed)]);

            // This also keeps a slip, such as a wildcard that matches two recordings, from replacing the second.
            if (!Path.GetExtension(to).Equals(".bdf", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"{to} would hold BDF+, which other programs know by its name. End it with .bdf.");
            }

            Recording recording = reading.Open(parsed, [from], terminal)[0];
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
