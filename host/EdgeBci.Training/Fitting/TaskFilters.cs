using EdgeBci.Recordings.Events;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// Filters of its own for task against rest: the strongest eigenvectors of the difference between their whitened covariances.
/// Those that tell the classes apart miss what the classes share, which is most of what marks a task.
/// </summary>
internal static class TaskFilters
{
    private const int Count = 3;
    private const int FewestHops = 40;

    // A hop counts as at most this many times the usual whitened power.
    private const double Cap = 2;

    /// <summary>Filters x rank, or null with next to no rest.</summary>
    public static Matrix<double>? Fit(RecentredBand band, IReadOnlyList<string> channels, Interval interval, int? restClass)
    {
        List<(int Hops, Matrix<double> Mean)>[] parts = [[], []];
        foreach ((Run run, int[] hops) in band.UsableHops)
        {
            var labels = new TaskWindows(run, interval, restClass);
            (BandSignal signal, Matrix<double> whitener) = (run.Filtered(band.Band), band.WhitenerOf(run));
            foreach (var own in hops.GroupBy(labels.LabelOf).Where(own => own.Key is not null))
            {
                int[] chosen = [.. own];
                double[] weights = [.. signal.MeanPower(chosen, whitener).Select(power => Cap / Math.Max(power, Cap))];
                parts[own.Key!.Value].Add((chosen.Length, Dense.Congruence(whitener, signal.Covariance(chosen, weights))));
            }
        }

        if (parts.Min(part => part.Sum(own => own.Hops)) < FewestHops)
        {
            return null;
        }

        Matrix<double> toElectrodes = AutoMethod.ToElectrodes(channels, band.Whitener, band.Axes);
        Matrix<double>[] logarithms = [.. parts.Select(part => Dense.Congruence(toElectrodes, Symmetric.Log(
            Dense.WeightedSum(part.Select(own => ((double)own.Hops / part.Sum(each => each.Hops), own.Mean))))))];
        Matrix<double> contrast = logarithms[TaskWindows.Task] - logarithms[TaskWindows.Rest];

        // What marks a task is mostly alike on both sides of the head, so the part that is not counts for half.
        contrast -= new Mirror(channels).Odd(contrast) / 2;
        return Eigen.WithFixedSigns(Eigen.Of(Dense.Congruence(toElectrodes.Transpose(), contrast)).Strongest(Count).Vectors);
    }
}
