using EdgeBci.Training.Methods.Csp;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// Maximises the beta divergence between pairs of trials, to which no one trial can add much (Samek 2014, eq. 60 and 61), or
/// the KL divergence between the class means (eq. 54).
/// </summary>
internal sealed class RobustDivCsp() : DivergenceMethod("divcsp", "Filters that separate most trials, not the mean", Subspace, Beta)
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

    protected override Func<Settings, DivergenceProblem?> Problem(CappedTrials trials)
    {
        var start = DivergenceSolver.AlphaSorted(trials.Means);
        var pairs = DivergenceTerm.MeanOfBothWays(Pairs(trials.Covariances(0), trials.Covariances(1)));
        return settings => settings.Text(Beta) == KlOfMeans
            ? new(Separation(trials.Means), 0, start)
            : new(pairs, settings.Number(Beta), start);
    }

    // Trials pair in the order of recording. Where one class has fewer, some of its trials serve twice.
    private static (Matrix<double>, Matrix<double>)[] Pairs(Matrix<double>[] first, Matrix<double>[] second)
    {
        int count = Math.Max(first.Length, second.Length);
        return [.. Enumerable.Range(0, count).Select(i => (first[i * first.Length / count], second[i * second.Length / count]))];
    }
}
