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

    // A source with less of the weight than this cannot steer the score, unless it has twice an even share.
    private const double LeastShareToWarn = 0.1;

    private readonly ModelDesign _design;
    private readonly Source[] _sources;
    private readonly Source[] _taskSources;

    public FilterFigures(ModelDesign design)
    {
        _design = design;
        ILookup<bool, FilterRole> roles = FilterRole.Of(design).ToLookup(role => role.OnlyForTask);
        _sources = SourcesOf(roles[false], role => role.ClassWeight, role => design.ClassNames[role.WeakestIn]);
        _taskSources = SourcesOf(roles[true], role => Math.Abs(role.TaskWeight), role => role.TaskWeight < 0 ? "a task" : "rest");
    }

    public IEnumerable<string> Warnings => _sources.Take(MostShown).Index()
        .Where(source => source.Item.Artefact is not null)
        .Where(source => source.Item.Share >= Math.Min(LeastShareToWarn, 2.0 / _sources.Length))
        .Select(source => $"Pattern {source.Index + 1} looks like {source.Item.Artefact}, "
            + $"and carries {Percent(source.Item.Share)} of the weight. The model may follow that instead of imagery: "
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
                wide: true),
            _taskSources.Length == 0 ? Html.Empty : Figure(
                "Patterns of task against rest",
                ScalpMap.Row(_taskSources.Take(MostShown)
                    .Select((source, i) => map.Draw([.. source.Pattern], $"Task pattern {i + 1}", Describe(source)))),
                "These sources have filters of their own. They tell any movement from rest, and so say when to give a command.",
                wide: true));
    }

    private Source[] SourcesOf(IEnumerable<FilterRole> roles, Func<FilterRole, double> weight, Func<FilterRole, string> weakerIn)
    {
        double total = roles.Sum(weight);
        Matrix<double>[] references = [.. _design.Bands.Select(RuntimeTrace.Reference)];
        return [.. roles.OrderByDescending(weight).Select(role =>
        {
            // Filters may be more than the channels, so each is taken alone. Its sign is arbitrary: the peak is made positive.
            BandDesign band = _design.Bands[role.Band];
            Vector<double> filter = band.Filters.Row(role.Row) * band.Whitener;
            Vector<double> pattern = Symmetric.Patterns(filter.ToRowMatrix(), references[role.Band]).Row(0);
            double peak = pattern[pattern.AbsoluteMaximumIndex()];
            return new Source(
                band, weight(role) / total, weakerIn(role), filter * Math.CopySign(1, peak),
                pattern / peak, ArtefactSigns.InPattern([.. pattern], _design.Channels));
        })];
    }

    private string Describe(Source source) => $"{Percent(source.Share)} · weaker in {source.WeakerIn}"
        + (_design.Bands.Count > 1 ? $", {Number(source.Band.LowHz, 0)}–{Number(source.Band.HighHz, 0)} Hz" : "")
        + (source.Artefact is null ? "" : $"; looks like {source.Artefact}");

    /// <param name="Share">Of its read-out's weights.</param>
    private sealed record Source(
        BandDesign Band, double Share, string WeakerIn, Vector<double> Filter, Vector<double> Pattern, string? Artefact);
}
