using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Models.Export;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Models;

internal static class ExportCommand
{
    public static Command Create()
    {
        var model = new InputArgument<string>("MODEL", ModelFile.Files) { Description = "A model file (.ebm)." };
        var output = new OutputOption("--output", "FILE.json", "Where to write it.", OutputKind.Export);
        var command = new Command("export", "Write a model's band-passes, filters, patterns and weights as JSON, for Python.")
        {
            model, output,
        };
        return command.Does((parsed, terminal) =>
        {
            ModelFile file = ModelFile.Read(parsed.GetRequiredValue(model));
            OutputFile target = output.Given(parsed)!;
            target.Write(ModelExport.ToBytes(file));
            if (file.Design.WarmUpHops > 0)
            {
                terminal.Warn("This model has had no calibration, and learns the wearer's covariance as it starts. "
                    + "The exported filters are for the covariance that it assumes until then, so its scores will differ.");
            }

            int filters = file.Design.Bands.Sum(band => band.Filters.RowCount);
            terminal.Line($"Wrote {target.Path}: {Numbers.Count(filters, "filter")} in "
                + $"{Numbers.Count(file.Design.Bands.Count, "band")}, for microvolts on {file.Channels.Count} channels at "
                + $"{Numbers.Show(file.Rate)} Hz.");
            terminal.Result(() => new JsonObject
            {
                ["output"] = target.Path,
                ["checksum"] = file.Checksum,
                ["formatVersion"] = file.Model.Version,
            });
            return ExitCode.Done;
        });
    }
}
