using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>Shrinks each class's covariance toward equal, uncorrelated channels (Samek 2014, eq. 18).</summary>
internal sealed class ShrinkageCsp() : CspVariant("shrink-csp", "CSP on Ledoit-Wolf covariances", Gamma)
{
    private const string Analytic = "auto";

    private static readonly HyperParameter Gamma =
        new("gamma", "the share of the target", [Analytic]) { Range = (0, 1), Words = [Analytic] };

    protected override Func<Settings, CspSolution?> Solver(CappedTrials trials) => settings =>
        CspSolver.Solve(ClassPair.Of(label =>
        {
            // Trials are the independent units. Filtered samples are correlated, and would give too small a gamma.
            double gamma = settings.Text(Gamma) == Analytic
                ? LedoitWolf.Intensity(trials.SensorCovariances(label))
                : settings.Number(Gamma);
            double power = trials.SensorMeans[label].Trace() / trials.Set.Channels.Count;
            return Dense.WeightedSum((1 - gamma, trials.Means[label]), (gamma * power, Dense.Scatter(trials.Set.Whitener)));
        }));
}
