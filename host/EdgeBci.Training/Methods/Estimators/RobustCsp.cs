using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>A class's covariance, and how much each of its trials counted toward it, at any scale.</summary>
internal sealed record RobustEstimate(Matrix<double> Covariance, double[] TrialWeights);

/// <summary>CSP on class covariances that resist outliers.</summary>
/// <param name="strength">The hyper-parameter that says how robust the estimate is.</param>
/// <param name="neutral">The value of <paramref name="strength"/> at which the estimate is the mean.</param>
internal abstract class RobustCsp(
    string name, string summary, HyperParameter strength, double neutral, params HyperParameter[] more)
    : CspVariant(name, summary, [strength, .. more])
{
    protected sealed override bool FindsOutliers => true;

    protected sealed override Func<Settings, CspSolution?> Solver(CappedTrials trials)
    {
        // The estimators invert covariances and count dimensions, so they work in the subspace that the data spans.
        var subspace = Symmetric.Whitener(trials.Means.Sum / 2);
        var estimator = Memo.Of((int label) => Estimator(trials, label, subspace));
        return settings =>
        {
            if (settings.Number(strength) == neutral)
            {
                return CspSolver.Solve(trials.Means);
            }

            if (estimator(0)(settings) is not { } first || estimator(1)(settings) is not { } second)
            {
                return null;
            }

            var solution = CspSolver.Solve(new(first.Covariance, second.Covariance)).Through(subspace);
            return solution with { TrialWeights = InRecordingOrder(trials.Set, first.TrialWeights, second.TrialWeights) };
        };
    }

    /// <summary>
    /// Estimates one class's covariance as seen through <paramref name="subspace"/>; null where that breaks down.
    /// </summary>
    protected abstract Func<Settings, RobustEstimate?> Estimator(CappedTrials trials, int label, Matrix<double> subspace);

    private static double[] InRecordingOrder(TrialSet set, params double[][] byClass)
    {
        int[] next = [0, 0];
        double[] most = [.. byClass.Select(weights => weights.Max())];
        return [.. set.Trials.Select(trial => byClass[trial.Label][next[trial.Label]++] / most[trial.Label])];
    }
}
