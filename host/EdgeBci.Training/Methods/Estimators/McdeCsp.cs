using EdgeBci.Training.Methods.Csp;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>
/// The minimum covariance determinant estimator (Samek 2014, eq. 19). It finds the tightest share of the samples by repeated
/// concentration steps, and then takes the covariance of every sample that is no outlier to them.
/// </summary>
internal sealed class McdeCsp() : RobustCsp("mcde-csp", "CSP that drops outlying samples", Support, 1)
{
    // The core only has to tell outliers from the rest, so it need not be exact.
    private const double Tolerance = 2e-2;
    private const double InlierShare = 0.975;

    private static readonly HyperParameter Support = HyperParameter.Number(
        "support", "the share of samples taken to be clean", (0.5, 1), Enumerable.Range(0, 11).Select(i => (20 - i) / 20.0));

    public static RobustEstimate? Estimate(ClassSamples samples, double support)
    {
        var core = Reweighting.Settle(samples.Mean, Tolerance, (inverse, _) =>
        {
            double[] distances = samples.SquaredDistances(inverse);
            return Within(samples, distances, distances.Quantile(support));
        });
        if (core is null || Reweighting.Invert(core.Covariance) is not var (coreInverse, _))
        {
            return null;
        }

        // The core is narrower than the distribution that it came from. The median distance says by how much.
        double[] fromCore = samples.SquaredDistances(coreInverse);
        double narrowing = fromCore.Median() / ChiSquared.InvCDF(samples.Dimensions, 0.5);
        return Within(samples, fromCore, narrowing * ChiSquared.InvCDF(samples.Dimensions, InlierShare));
    }

    protected override Func<Settings, RobustEstimate?> Estimator(CappedTrials trials, int label, Matrix<double> subspace)
    {
        var samples = new ClassSamples(trials, label, subspace);
        return settings => Estimate(samples, settings.Number(Support));
    }

    private static RobustEstimate Within(ClassSamples samples, double[] distances, double limit)
    {
        double[] weights = Array.ConvertAll(distances, distance => distance <= limit ? 1.0 : 0);
        return samples.Estimate(weights, weights.Sum());
    }
}
