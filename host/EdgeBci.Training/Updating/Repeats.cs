using EdgeBci.Recordings;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Updating;

/// <summary>Knows trials again by their covariances, for the side files of format 1, which hold no fingerprints.</summary>
internal static class Repeats
{
    // Of the median distance to the other trials. Two different trials are seldom nearer than half of it.
    private const double MostDistance = 0.3;

    /// <summary>Those of the past's trials that the calibration holds too.</summary>
    public static HashSet<PastTrial> In(Past past, Calibration calibration)
    {
        var band = new RecentredBand(calibration.Whole.Stretches, past.Bands[0]);
        Matrix<double>[] known = [.. past.Trials.Select(trial => Symmetric.Log(trial.Covariances[0]))];
        HashSet<PastTrial> repeated = [];
        foreach (var trial in band.ToTrialSet(calibration.Session, calibration.Trials, calibration.Interval).Trials)
        {
            Matrix<double> own = Symmetric.Log(band.Space.Enter(trial.Covariance));
            double[] distances = [.. known.Select(other => (own - other).FrobeniusNorm())];
            if (distances.Min() < MostDistance * distances.Median())
            {
                repeated.Add(past.Trials[Array.IndexOf(distances, distances.Min())]);
            }
        }

        return repeated;
    }
}
