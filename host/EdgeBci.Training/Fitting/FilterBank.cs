using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// Filter-bank CSP, as Li et al. 2014 use it: pairs of CSP filters in each of nine bands, of which those with the most
/// information about the class are kept, each with its partner.
/// </summary>
internal sealed class FilterBank() : SpatialMethod("fbcsp", "Filter-bank CSP, with features picked by mutual information")
{
    private const double WidthHz = 4;

    private static readonly HyperParameter Pairs = HyperParameter.Count("pairs", "the pairs of filters in each band", (1, 4), 2);

    private static readonly HyperParameter Features =
        HyperParameter.Count("features", "the features picked, before their partners join them", (1, 16), 4);

    public override IReadOnlyList<HyperParameter> Parameters => [Pairs, Features];

    /// <summary>Equal bands, of about 4 Hz, over the range or over 4 to 40 Hz.</summary>
    public static IEnumerable<PassBand> Bands(PassBand? range, Schedule schedule)
    {
        PassBand whole = range ?? new PassBand(4, 40).Within(schedule);
        int count = Math.Clamp((int)Math.Round(whole.Width / WidthHz), 1, Format2Layout.MaxBands);
        double Edge(int i) => whole.LowHz + (i * whole.Width / count);
        return Enumerable.Range(0, count).Select(i => new PassBand(Edge(i), Edge(i + 1)));
    }

    /// <summary>The bands that hold a picked feature, each with only its picked pairs.</summary>
    public static FittedBand[] Select(FittedBand[] bands, IReadOnlyDictionary<string, string> chosen)
    {
        int[] labels = [.. bands[0].Trials.Trials.Select(trial => trial.Label)];
        IEnumerable<(FittedBand Band, int Pair, double Bits)> Rated(FittedBand band)
        {
            double[][] variances = Dense.Variances(band.Fit.Filters, band.Trials.Trials.Select(trial => trial.Covariance));
            return variances[0].Select((_, filter) => (band, filter / 2, Parzen.MutualInformation(
                [.. variances.Select(trial => Math.Log(Math.Max(trial[filter], 1e-6)))], labels)));
        }

        var picked = bands.SelectMany(Rated).OrderByDescending(feature => feature.Bits).Take(new Settings(chosen).Count(Features))
            .ToLookup(feature => feature.Band, feature => feature.Pair);
        return [.. bands.Where(picked.Contains).Select(band => band with
        {
            Fit = new SpatialFit(Matrix<double>.Build.DenseOfRowVectors(
                band.Fit.Filters.EnumerateRows().Where((_, filter) => picked[band].Contains(filter / 2)))),
        })];
    }

    /// <summary>One band's filters, each next to its partner from the other end of the spectrum.</summary>
    public override Fitter Prepare(TrialSet trials)
    {
        CspSolution solution = CspSolver.Solve(new CappedTrials(trials, 1).Means);
        return settings =>
            new SpatialFit(FilterChoice.Pick(solution, FilterChoice.Eigenvalue, 2 * settings.Count(Pairs), trials));
    }

    public override Settings Effective(Settings settings, TrialSet trials) =>
        settings.AtMost(Pairs, Math.Max(1, trials.Rank / 2));
}
