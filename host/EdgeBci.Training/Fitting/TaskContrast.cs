using EdgeBci.Recordings.Events;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>One band's mean whitened covariance at rest and in a task, each with the hops behind it.</summary>
/// <param name="Parts">By the labels of <see cref="TaskWindows"/>. One with no hops is the identity.</param>
internal sealed record TaskContrast(IReadOnlyList<(double Hops, Matrix<double> Mean)> Parts)
{
    private const int FewestHops = 40;

    // A hop counts as at most this many times the usual whitened power.
    private const double Cap = 2;

    public bool IsKnown => Parts.Min(part => part.Hops) >= FewestHops;

    public static TaskContrast Empty(int rank) => new([(0, Dense.Identity(rank)), (0, Dense.Identity(rank))]);

    public static TaskContrast Of(RecentredBand band, Interval interval, int? restClass)
    {
        TaskContrast sum = Empty(band.Whitener.RowCount);
        foreach ((Run run, int[] hops) in band.UsableHops)
        {
            var labels = new TaskWindows(run, interval, restClass);
            (BandSignal signal, Matrix<double> whitener) = (run.Filtered(band.Band), band.WhitenerOf(run));
            (double, Matrix<double>)[] parts = [.. Empty(whitener.RowCount).Parts];
            foreach (var own in hops.GroupBy(labels.LabelOf).Where(own => own.Key is not null))
            {
                int[] chosen = [.. own];
                double[] weights = [.. signal.MeanPower(chosen, whitener).Select(power => Cap / Math.Max(power, Cap))];
                parts[own.Key!.Value] = (chosen.Length, Dense.Congruence(whitener, signal.Covariance(chosen, weights)));
            }

            sum = sum.Plus(new(parts));
        }

        return sum;
    }

    public TaskContrast Plus(TaskContrast other) => new([.. Parts.Zip(other.Parts, (a, b) => a.Hops + b.Hops is > 0 and var hops
        ? (hops, Dense.WeightedSum((a.Hops / hops, a.Mean), (b.Hops / hops, b.Mean)))
        : a)]);

    public TaskContrast Moved(Func<Matrix<double>, Matrix<double>> move) =>
        new([.. Parts.Select(part => (part.Hops, move(part.Mean)))]);

    public TaskContrast Faded(double factor) => new([.. Parts.Select(part => (factor * part.Hops, part.Mean))]);

    /// <summary>How much a task raises the logarithm of each filter's power.</summary>
    public IEnumerable<double> Change(Matrix<double> filters) =>
        Dense.Variances(filters, Parts.Select(part => part.Mean)) is var variances
            ? variances[TaskWindows.Task].Zip(variances[TaskWindows.Rest], (task, rest) => Math.Log(task / rest))
            : [];
}
