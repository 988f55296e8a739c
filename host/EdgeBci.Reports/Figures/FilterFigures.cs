using EdgeBci.Models.Design;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Figures;

/// <summary>A model's spatial filters and their patterns, the most heavily weighted first.</summary>
internal sealed class FilterFigures
{
    private const int MostShown = 6;

    // A source with less of the weight than this cannot steer the score.
    private const double LeastShareToWarn = 0.1;

    private readonly ModelDesign _design;
    private readonly Source[] _sources;

    public FilterFigures(ModelDesign design)
    {
        _design = design;
        double total = design.Score.Weights.Sum(Math.Abs);
        _sources = [.. design.Bands.SelectMany((band, b) => SourcesOf(band, design.WeightsIn(b, design.Score), total))
            .OrderByDescending(source => Math.Abs(source.Share))];
    }

    public IEnumerable<string> Warnings => _sources.Take(MostShown).Index()
        .Where(source => source.Item.Artefact is not null && Math.Abs(source.Item.Share) >= LeastShareToWarn)
        .Select(source => $"Pattern {source.Index + 1} looks like {source.Item.Artefact}, "
            + $"and carries {Percent(Math.Abs(source.Item.Share))} of the weight. The model may follow that instead of imagery: "
            + "record again while keeping still, or leave those channels out.");

    public Html All(Vocabulary vocabulary)
    {
        Source[] shown = [.. _sources.Take(MostShown)];
        string count = shown.Length < _sources.Length ? $" These are the heaviest {shown.Length} of {_sources.Length}." : "";
        if (ScalpMap.For(_design.Channels) is not { } map)
        {
            return Html.Join(
            [
                Paragraph(vocabulary.Say(new Problem(
                    "These channels have no standard positions, so there are no maps.",
                    $"Name them with {Setting.Names} to get those."))),
                Table(
                    ["Channel", .. shown.Select((_, i) => $"Pattern {i + 1}")],
                    _design.Channels.Select(
                        (name, c) => (string[])[name, .. shown.Select(source => Number(source.Pattern[c], 2))])),
            ]);
        }

        Html key = Legend.Of(Legend.Ramp("−", "+"));
        Html patterns =
            ScalpMap.Row(shown.Select((source, i) => map.Draw([.. source.Pattern], $"Pattern {i + 1}", Describe(source))));
        Html filters = ScalpMap.Row(shown.Select((source, i) => map.Draw([.. source.Filter], $"Filter {i + 1}")));
        return Grid(
            Figure(
                "Patterns",
                Html.Of($"{key}{patterns}"),
                "Where each source shows on the scalp, seen from above. A hand's lies near C3 or C4, on the side opposite the "
                    + "hand, and the feet's near Cz. Under each are its share of the classifier's weights, and the "
                    + $"class that weakens it.{count}",
                wide: true),
            Figure(
                "Filters",
                filters,
                "How the electrodes are mixed to get each source. Filters also cancel noise, so they look rougher.",
                wide: true));
    }

    private IEnumerable<Source> SourcesOf(BandDesign band, double[] weights, double totalWeight)
    {
        Matrix<double> filters = band.Filters * band.Whitener, reference = RuntimeTrace.Reference(band);
        return weights.Select((weight, i) =>
        {
            // Filters may be more than the channels, so each is taken alone. Its sign is arbitrary: the peak is made positive.
            Vector<double> pattern = Symmetric.Patterns(filters.SubMatrix(i, 1, 0, filters.ColumnCount), reference).Row(0);
            double peak = pattern[pattern.AbsoluteMaximumIndex()];
            return new Source(
                band, weight / totalWeight, filters.Row(i) * Math.CopySign(1, peak),
                pattern / peak, ArtefactSigns.InPattern([.. pattern], _design.Channels));
        });
    }

    private string Describe(Source source) =>
        $"{Percent(Math.Abs(source.Share))} · weaker in {_design.ClassNames[source.Share > 0 ? 0 : 1]}"
        + (_design.Bands.Count > 1 ? $", {Number(source.Band.LowHz, 0)}–{Number(source.Band.HighHz, 0)} Hz" : "")
        + (source.Artefact is null ? "" : $"; looks like {source.Artefact}");

    /// <param name="Share">Of the classifier's weights, with its sign.</param>
    private sealed record Source(BandDesign Band, double Share, Vector<double> Filter, Vector<double> Pattern, string? Artefact);
}
