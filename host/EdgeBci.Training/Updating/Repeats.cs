using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Updating;

/// <summary>
/// Knows a run again in a side file of format 1, which holds no fingerprints. The two formats filter a little differently, so no
/// covariance is the same. But the nearest of the old trials to those of a repeated run follow one another, as chance's do not.
/// </summary>
internal static class Repeats
{
    private const int FewestSteps = 3;

    /// <summary>Those of the past's trials that the calibration holds too.</summary>
    public static HashSet<PastTrial> In(Past past, Calibration calibration)
    {
        var band = new RecentredBand(calibration.Whole.Stretches, past.Bands[0]);
        Matrix<double>[] known = [.. past.Trials.Select(trial => Symmetric.Log(trial.Covariances[0]))];
        int Nearest(Trial trial)
        {
            Matrix<double> own = Symmetric.Log(band.Space.Enter(trial.Covariance));
            return Enumerable.Range(0, known.Length).MinBy(i => (own - known[i]).FrobeniusNorm());
        }

        HashSet<PastTrial> repeated = [];
        foreach (var run in calibration.Trials.GroupBy(trial => trial.Run))
        {
            int[] nearest = [.. band.ToTrialSet(calibration.Session, run, calibration.Interval).Trials.Select(Nearest)];
            int[] steps = [.. nearest.SkipLast(1).Where((place, i) => nearest[i + 1] == place + 1)];
            if (steps.Length >= Math.Max(FewestSteps, nearest.Length / 2))
            {
                repeated.UnionWith(past.Trials.Take(steps.Min()..(steps.Max() + 2)));
            }
        }

        return repeated;
    }
}
