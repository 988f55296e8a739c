using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>Weighs each trial by how likely it is under a Wishart model, to the power beta (Samek 2014, theorem 9).</summary>
internal sealed class BetaWishartCsp() : RobustCsp("beta-wishart-csp", "CSP that discounts outlying trials", Beta, 0, Nu)
{
    private const string EffectiveCount = "auto";

    private static readonly HyperParameter Beta =
        HyperParameter.Number("beta", "how strongly outliers are discounted", (0, 1), HyperParameter.ZeroAndPowersOfTwo(-20, 0));

    private static readonly HyperParameter Nu =
        new("nu", "the independent samples in a trial", [EffectiveCount]) { Range = (1, 1e6), Words = [EffectiveCount] };

    /// <summary>The estimate as a function of beta and nu. It works in logarithms, since the determinants overflow.</summary>
    public static Func<double, double, RobustEstimate?> Estimator(Matrix<double>[] trials)
    {
        int order = trials[0].RowCount;
        var mean = Dense.Mean(trials);
        double[] logDeterminants = [.. trials.Select(t => Reweighting.Invert(t)?.LogDeterminant ?? double.NegativeInfinity)];
        return (beta, nu) =>
        {
            double exponent = beta * (nu - order - 1) / 2;
            double logGamma = Math.Log(trials.Length) + LogCorrection(beta, nu, order);
            return Reweighting.Settle(mean, 1e-5, (inverse, logDeterminant) =>
            {
                double[] logWeights = [.. trials.Select((trial, i) =>
                    (exponent * ((order * Math.Log(nu)) + logDeterminants[i] - logDeterminant))
                    - (beta * nu * Dense.Dot(inverse, trial) / 2))];
                double largest = logWeights.Max();
                double[] weights = [.. logWeights.Select(logWeight => Math.Exp(logWeight - largest))];
                double divisor = weights.Sum() - (Math.Exp(logGamma - largest) / nu);
                return divisor > 0 ? new(Dense.WeightedSum(trials.Select((t, i) => (weights[i] / divisor, t))), weights) : null;
            });
        };
    }

    // The Wishart density needs nu > D + 1.
    public override Settings Effective(Settings settings, TrialSet trials)
    {
        double nu = settings.Text(Nu) == EffectiveCount ? Math.Round(trials.EffectiveSamples) : settings.Number(Nu);
        return base.Effective(settings, trials).With(Nu, HyperParameter.Format(Math.Max(nu, trials.Rank + 2)));
    }

    protected override Func<Settings, RobustEstimate?> Estimator(CappedTrials trials, int label, Matrix<double> subspace)
    {
        var estimate = Estimator([.. trials.Covariances(label).Select(trial => Dense.Congruence(subspace, trial))]);
        return settings => estimate(settings.Number(Beta), settings.Number(Nu));
    }

    // ln(gamma / n) of the theorem. The powers of pi in the two multivariate gamma functions cancel.
    private static double LogCorrection(double beta, double nu, int order)
    {
        double shifted = nu + (beta * (nu - order - 1));
        double gammaRatio = Enumerable.Range(0, order)
            .Sum(j => SpecialFunctions.GammaLn((shifted - j) / 2) - SpecialFunctions.GammaLn((nu - j) / 2));
        return Math.Log(beta * (order + 1) / (1 + beta)) + gammaRatio
            - (nu * order / 2 * Math.Log(2)) + (shifted * order / 2 * Math.Log(2 / (1 + beta)));
    }
}
