using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// Maximises the beta divergence between pairs of trials, to which no one trial can add much (Samek 2014, eq. 60 and 61), or
/// the KL divergence between the class means (eq. 54).
/// </summary>
internal sealed class RobustDivCsp()
    : DivergenceMethod("divcsp", "Filters that separate most trials, not the mean", Subspace, Beta)
{
    private const string KlOfMeans = "means";

    private static readonly HyperParameter Beta = new(
        "beta",
        "how strongly outlying trials are discounted",
        [KlOfMeans, "0", "0.0001", "0.001", "0.01", "0.05", "0.1", "0.15", "0.2", "0.25", "0.5", "0.75", "1", "1.5", "2", "5"])
    {
        Range = (0, 10),
        Words = [KlOfMeans],
    };

    protected override bool FindsOutliers => true;

    protected override Func<Settings, DivergenceProblem?> Problem(CappedTrials trials)
    {
        Matrix<double>[][] classes = [trials.Covariances(0), trials.Covariances(1)];
        var pairs = DivergenceTerm.MeanOfBothWays(Pairs(classes[0], classes[1]));
        var start = DivergenceSolver.AlphaSorted(ClassPair.Of(label => TrimmedMean(classes[label])));
        return settings => settings.Text(Beta) == KlOfMeans
            ? new(Separation(trials.Means), 0, DivergenceSolver.AlphaSorted(trials.Means))
            : new(pairs, settings.Number(Beta), start);
    }

    // The thesis whitens by the plain means. Clean trials then have almost no variance along an artefact, which is just what the
    // beta divergence rewards, so the loudest quarter of the trials is left out of the whitening.
    private static Matrix<double> TrimmedMean(Matrix<double>[] trials) =>
        Dense.Mean([.. trials.OrderBy(trial => trial.Trace()).SkipLast(trials.Length / 4)]);

    // Trials pair in the order of recording. Where one class has fewer, some of its trials serve twice.
    private static (Matrix<double>, Matrix<double>)[] Pairs(Matrix<double>[] first, Matrix<double>[] second)
    {
        int count = Math.Max(first.Length, second.Length);
        return [.. Enumerable.Range(0, count).Select(i => (first[i * first.Length / count], second[i * second.Length / count]))];
    }
}
