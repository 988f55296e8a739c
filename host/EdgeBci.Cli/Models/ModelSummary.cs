using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Events;

namespace EdgeBci.Cli.Models;

/// <summary>What <c>inspect</c> says of a model.</summary>
internal static class ModelSummary
{
    public static ExitCode Show(string path, Terminal terminal)
    {
        ModelFile file = ModelFile.Read(path);
        ModelDesign design = file.Design;
        bool reproduces = KnownAnswerCheck.Run(file.Model).Passed;
        if (!reproduces)
        {
            terminal.Warn(
                "The model's known answer is missing or does not come out, so a device will refuse it. Train it again.");
        }

        terminal.Line(
            $"Model      {file.Image.Length} bytes, checksum {file.Checksum}, format {file.Model.Version}, method {file.Method}");
        WearerFacts.Print(file.Provenance, terminal, eachSitting: true);
        terminal.Line($"Classes    {new ClassMap([.. file.ClassNames], [.. file.ClassCodes])}, "
            + $"scored from {file.Interval.Start:0.##} to {file.Interval.End:0.##} s after the cue");
        terminal.Line($"Channels   {string.Join(' ', file.Channels)}");
        terminal.Line($"Rate       {file.Rate:0.###} Hz, a decision every {design.Schedule.HopSeconds * 1000:0} ms");
        int notch = design.Schedule.NotchHz;
        terminal.Line(
            $"Notch      {(design.Version > 1 ? "50 and 60 Hz, with their harmonics" : notch == 0 ? "none" : $"{notch} Hz")}");
        foreach (BandDesign band in design.Bands)
        {
            terminal.Line($"Band       {band.LowHz:0.##} to {band.HighHz:0.##} Hz, rank {band.Whitener.RowCount}, "
                + $"{band.Filters.RowCount} filters, {(design.LogFeatures ? "log-variance" : "variance")}");
        }

        string[] commands = [.. file.ClassNames.Where((_, k) => k != file.Model.RestClass)];
        string which = commands is [var only] ? $"a switch on {only}"
            : file.ClassNames.Count == 2 ? "both classes"
            : string.Join(", ", commands);
        terminal.Line(design.FalsePerMinute is { } budget
            ? $"Commands   {which}, set for {budget:0.##} false a minute{(design.Version > 1 ? " of rest" : "")}"
            : "Commands   none");
        if (design.Control is { } control)
        {
            terminal.Line(control.AskGain > 0
                ? $"Asks       answered at a confidence of {control.Confidence:0.##}, unless they name another"
                : "Asks       never answered: the calibration showed no control");
        }

        string microcontroller = ", or a microcontroller" + (file.Model.Version > 1 ? " with the native library" : "");
        terminal.Line($"Runs on    a PC or a Pi{(file.Model.FitsMicrocontroller ? microcontroller : "")}");
        terminal.Result(() => WearerFacts.AddTo(file.Provenance, Describe(file, design, reproduces)));
        return ExitCode.Done;
    }

    private static JsonObject Describe(ModelFile file, ModelDesign design, bool reproduces) => new()
    {
        ["format"] = "EdgeBci model",
        ["version"] = file.Model.Version,
        ["formatVersion"] = file.Model.Version,
        ["bytes"] = file.Image.Length,
        ["checksum"] = file.Checksum,
        ["method"] = file.Method,
        ["rate"] = file.Rate,
        ["notch"] = design.Schedule.NotchHz == 0 ? null : design.Schedule.NotchHz,
        ["channels"] = new JsonArray([.. file.Channels.Select(name => new JsonObject { ["name"] = name })]),
        ["classes"] = new JsonArray([.. file.ClassNames.Zip(file.ClassCodes, (name, code) => new JsonObject
        {
            ["name"] = name,
            ["code"] = ClassCode.Show(code),
        })]),
        ["interval"] = new JsonArray(file.Interval.Start, file.Interval.End),
        ["bands"] = new JsonArray([.. design.Bands.Select(band => new JsonObject
        {
            ["low"] = band.LowHz,
            ["high"] = band.HighHz,
            ["rank"] = band.Whitener.RowCount,
            ["filters"] = band.Filters.RowCount,
        })]),
        ["falsePerMinute"] = design.FalsePerMinute,
        ["confidence"] = design.Control is { } control ? Math.Round(control.Confidence, 4) : null,
        ["fitsMicrocontroller"] = file.Model.FitsMicrocontroller,
        ["knownAnswer"] = reproduces,
    };
}
