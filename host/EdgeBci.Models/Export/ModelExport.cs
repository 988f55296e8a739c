using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Export;

/// <summary>A model as JSON: all that it takes to compute its scores with adaptation off. See docs/reference/python.md.</summary>
internal static class ModelExport
{
    // Both runtimes hold a plain variance at this many times the usual one.
    private const double VarianceLimit = 64;

    public static byte[] ToBytes(ModelFile model) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(ToJson(model), Indented), (byte)'\n'];

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true, NewLine = "\n" };

    private static JsonObject ToJson(ModelFile model)
    {
        ModelDesign design = model.Design;
        Schedule schedule = design.Schedule;
        (int first, int step) = FullRatePath.PowerFrames(schedule);
        double? Limit(LinearReadout? readout) =>
            design.Version == Format1Layout.Version ? null : Format2Runtime.ScoreSpreads * readout?.Spread;
        return new JsonObject
        {
            ["edgebciExport"] = 1,
            ["formatVersion"] = design.Version,
            ["checksum"] = model.Checksum,
            ["method"] = design.Method,
            ["channels"] = Texts(design.Channels),
            ["rate"] = schedule.Rate,
            ["classes"] = Texts(design.ClassNames),
            ["interval"] = Row([design.Interval.Start, design.Interval.End]),
            ["hop"] = schedule.HopFrames,
            ["window"] = Schedule.HopsPerWindow * schedule.HopFrames,
            ["powerFirst"] = first,
            ["powerStep"] = step,
            ["log"] = design.LogFeatures,
            ["varianceLimit"] = design.LogFeatures ? null : VarianceLimit,
            ["bias"] = PerScore(design, readout => readout.Bias),
            ["limit"] = design.Version == Format1Layout.Version ? null : PerScore(design, readout => Limit(readout)),
            ["taskBias"] = design.Task?.Bias,
            ["taskLimit"] = Limit(design.Task),
            ["bands"] = new JsonArray([.. design.Bands.Select((_, b) => Band(design, b))]),
        };
    }

    private static JsonObject Band(ModelDesign design, int b)
    {
        BandDesign band = design.Bands[b];

        // A pattern is C w / (w' C w): each channel's regression on the filter's output (Haufe et al. 2014, for one filter).
        Vector<double> lengths = band.Filters.RowNorms(2);
        Matrix<double> patterns = band.Filters.TransposeAndMultiply(band.Mixing)
            .MapIndexed((f, _, value) => lengths[f] > 0 ? value / (lengths[f] * lengths[f]) : 0);
        return new JsonObject
        {
            ["low"] = band.LowHz,
            ["high"] = band.HighHz,
            ["sos"] = Rows(FullRatePath.Sections(band, design.Schedule)),
            ["filters"] = Rows((band.Filters * band.Whitener).ToRowArrays()),
            ["patterns"] = Rows(patterns.ToRowArrays()),
            ["weights"] = PerScore(design, readout => Row(design.WeightsIn(b, readout))),
            ["taskWeights"] = design.Task is { } task ? Row(design.WeightsIn(b, task)) : null,
        };
    }

    // Two classes have one score. More have one each.
    private static JsonNode? PerScore(ModelDesign design, Func<LinearReadout, JsonNode?> part) =>
        design.Classes.Count == 2 ? part(design.Score) : new JsonArray([.. design.Classes.Select(part)]);

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static JsonArray Row(double[] values) => new([.. values.Select(value => (JsonNode)value)]);

    private static JsonArray Rows(double[][] rows) => new([.. rows.Select(Row)]);
}
