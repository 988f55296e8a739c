using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// Filters of its own for task against rest: the strongest eigenvectors of the difference between their whitened covariances.
/// Those that tell the classes apart miss what the classes share, which is most of what marks a task.
/// </summary>
internal static class TaskFilters
{
    private const int Count = 3;

    /// <summary>Filters x rank, or null with next to no rest.</summary>
    public static Matrix<double>? Fit(TaskContrast task, RecentredBand band, IReadOnlyList<string> channels)
    {
        if (!task.IsKnown)
        {
            return null;
        }

        Matrix<double> toElectrodes = AutoMethod.ToElectrodes(channels, band.Whitener, band.Axes);
        Matrix<double>[] logarithms = [.. task.Parts.Select(part => Dense.Congruence(toElectrodes, Symmetric.Log(part.Mean)))];
        Matrix<double> contrast = logarithms[TaskWindows.Task] - logarithms[TaskWindows.Rest];

        // What marks a task is mostly alike on both sides of the head, so the part that is not counts for half.
        contrast -= new Mirror(channels).Odd(contrast) / 2;
        return Eigen.WithFixedSigns(Eigen.Of(Dense.Congruence(toElectrodes.Transpose(), contrast)).Strongest(Count).Vectors);
    }
}
