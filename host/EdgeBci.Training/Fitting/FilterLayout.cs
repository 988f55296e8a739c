using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// Lays a model's filters out as features: band after band, and in each band those of each contrast in turn, then the task's.
/// A band that no contrast uses is left out, and contrasts that have the same filters share them.
/// </summary>
internal sealed class FilterLayout
{
    private const int TaskOwner = -1;

    private readonly RecentredBand[] _signals;
    private readonly FittedBand[][] _contrasts;
    private readonly List<int[]> _owners = [];
    private readonly List<(RecentredBand Signal, Matrix<double> Filters)> _bands = [];

    public FilterLayout(RecentredBand[] signals, FittedBand[][] contrasts, Func<RecentredBand, Matrix<double>?> taskFilters)
    {
        (_signals, _contrasts) = (signals, contrasts);
        foreach (RecentredBand signal in signals.Where(signal => In(signal).Any()))
        {
            List<(int[] Owners, Matrix<double> Filters)> groups =
                [.. In(signal).GroupBy(own => own.Fit.Filters, own => own.Contrast, (same, owners) => (owners.ToArray(), same))];
            groups.AddRange(taskFilters(signal) is { } task ? [([TaskOwner], task)] : []);
            _owners.AddRange(groups.SelectMany(group => Enumerable.Repeat(group.Owners, group.Filters.RowCount)));
            _bands.Add((signal, Stacked(groups.Select(group => group.Filters))));
        }
    }

    public IReadOnlyList<(RecentredBand Signal, Matrix<double> Filters)> Bands => _bands;

    public int[] TaskPlaces => PlacesOf(TaskOwner);

    public int[] PlacesOf(int contrast) =>
        [.. Enumerable.Range(0, _owners.Count).Where(place => _owners[place].Contains(contrast))];

    /// <summary>Each band with the filters of all contrasts, and without the task's.</summary>
    /// <param name="trials">For each signal, with their true classes.</param>
    public FittedBand[] ClassBands(TrialSet[] trials) =>
        _contrasts is [var only] ? only : [.. _bands.Select(band => new FittedBand(
            band.Signal,
            trials[Array.IndexOf(_signals, band.Signal)],
            In(band.Signal).First().Fit with
            {
                Filters = Stacked(In(band.Signal).Select(own => own.Fit.Filters).Distinct()),
                Weights = null,
                Bias = null,
            }))];

    private static Matrix<double> Stacked(IEnumerable<Matrix<double>> groups) =>
        groups.Aggregate((top, below) => top.Stack(below));

    private IEnumerable<(int Contrast, SpatialFit Fit)> In(RecentredBand signal) =>
        _contrasts.SelectMany((bands, k) => bands.Where(band => band.Signal == signal).Select(band => (k, band.Fit)));
}
