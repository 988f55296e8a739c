using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Csp;

/// <summary>
/// The trials as the CSP family sees them. One whose recentred power exceeds the cap is scaled down to it, so that a burst of
/// artefact cannot own a class mean.
/// </summary>
internal sealed class CappedTrials
{
    private readonly double _cap;
    private ClassPair? _sensorMeans;

    /// <param name="cap">In multiples of the usual power.</param>
    public CappedTrials(TrialSet set, double cap)
    {
        Set = set;
        _cap = cap;
        Means = ClassPair.Of(label => Mean(label, trial => trial.Covariance));
    }

    public TrialSet Set { get; }

    /// <summary>The class means in the recentred space.</summary>
    public ClassPair Means { get; }

    /// <summary>The class means as recorded.</summary>
    public ClassPair SensorMeans => _sensorMeans ??= ClassPair.Of(label => Mean(label, trial => trial.SensorCovariance));

    /// <summary>Means of <paramref name="size"/> consecutive trials of one class. The remainder joins the last.</summary>
    public static Matrix<double>[] Chunks(Matrix<double>[] trials, int size)
    {
        int count = Math.Max(1, trials.Length / size);
        return [.. Enumerable.Range(0, count).Select(i => Dense.Mean(trials[(i * size)..(i < count - 1 ? (i + 1) * size : ^0)]))];
    }

    public IEnumerable<Trial> OfClass(int label) => Set.Trials.Where(trial => trial.Label == label);

    /// <summary>What a trial's power is multiplied by: at most 1.</summary>
    public double Scale(Trial trial) => 1 / Math.Max(1, trial.Covariance.Trace() / (Set.Rank * _cap));

    /// <summary>The capped covariances of one class in the recentred space, in the order of recording.</summary>
    public Matrix<double>[] Covariances(int label) => [.. OfClass(label).Select(trial => trial.Covariance * Scale(trial))];

    /// <summary>The capped covariances of one class as recorded, in the order of recording.</summary>
    public Matrix<double>[] SensorCovariances(int label) =>
        [.. OfClass(label).Select(trial => trial.SensorCovariance * Scale(trial))];

    /// <summary>
    /// Gives a sensor-space penalty the trace of the class means' sum, so that one grid of weights suits all penalties, and
    /// carries it to the recentred space. Built there instead, a ridge would hardly move the filters.
    /// </summary>
    public Matrix<double> CarryOver(Matrix<double> penalty) =>
        Dense.Congruence(Set.Whitener, Symmetric.WithTrace(penalty, SensorMeans.Sum.Trace()));

    /// <summary>
    /// Each other person's class means, capped alike and scaled to this wearer's power, in the recentred space.
    /// </summary>
    public ClassPair[] BorrowAll() => [.. Set.Others.Where(other => other.First.HasBothClasses)
        .Select(other => SensorMeansOf(other.First))
        .Select(theirs => theirs.Scaled(ToOwnPower(theirs)).Through(Set.Whitener))];

    /// <summary>
    /// The class means of both sessions of each person who has two, in sensor space. One factor scales both, since a factor for
    /// each would turn the growth of one source into a change in all the others.
    /// </summary>
    public (ClassPair First, ClassPair Second)[] BorrowSessions() => [.. Set.Others.Where(other => other.HasTwoSessions)
        .Select(other => (First: SensorMeansOf(other.First), Second: SensorMeansOf(other.Second!)))
        .Select(theirs => (theirs.First.Scaled(ToOwnPower(theirs.First)), theirs.Second.Scaled(ToOwnPower(theirs.First))))];

    private ClassPair SensorMeansOf(TrialSet other) => new CappedTrials(other, _cap).SensorMeans;

    private double ToOwnPower(ClassPair theirs) => SensorMeans.Sum.Trace() / Math.Max(theirs.Sum.Trace(), 1e-100);

    private Matrix<double> Mean(int label, Func<Trial, Matrix<double>> covariance)
    {
        int count = OfClass(label).Count();
        return Dense.WeightedSum(OfClass(label).Select(trial => (Scale(trial) / count, covariance(trial))));
    }
}
