using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Batch;

/// <summary>One band of a model, and what an unlabelled new day looks like in it.</summary>
/// <param name="Whitener">Rank x channels: the model's P.</param>
/// <param name="Filters">Features x rank, in P's space.</param>
/// <param name="Reference">The new day's covariance, in sensor space.</param>
internal sealed record BandShift(Matrix<double> Whitener, Matrix<double> Filters, Matrix<double> Reference)
{
    /// <summary>The covariance of each of the new day's trials, in sensor space.</summary>
    public IReadOnlyList<Matrix<double>> Trials { get; init; } = [];

    /// <summary>The class that the model gives each of those trials.</summary>
    public IReadOnlyList<int> Guesses { get; init; } = [];

    /// <summary>The calibration's labelled trials, if they are at hand.</summary>
    public CappedTrials? Calibration { get; private init; }

    /// <summary>Channels x rank: the inverse of a whitener, on the subspace that it spans.</summary>
    public static Matrix<double> Mixing(Matrix<double> whitener) => Dense.Scatter(whitener).Solve(whitener).Transpose();

    /// <param name="covariances">In P's space.</param>
    public BandShift WithCalibration(IReadOnlyList<int> labels, IReadOnlyList<Matrix<double>> covariances)
    {
        Matrix<double> mixing = Mixing(Whitener);
        Trial[] trials = [.. labels.Zip(covariances, (label, covariance) => new Trial(
            label,
            covariance,
            new(() => Dense.Congruence(mixing, covariance)),
            () => throw new InvalidOperationException("A calibration's memory holds no samples.")))];
        return this with { Calibration = new CappedTrials(new TrialSet([], Whitener, trials, 0), cap: 1) };
    }

    /// <summary>
    /// The new day's whitener under Tomioka et al. 2006, eq. 7. With P = Q S1^-1/2, where Q has orthonormal rows, it is
    /// Q S2^-1/2: the rotation stays and the symmetric root is swapped.
    /// </summary>
    public Matrix<double> NewWhitener()
    {
        Matrix<double> rotation = Symmetric.InverseSqrt(Dense.Scatter(Whitener), floor: 0).Times(Whitener);
        return Recentring.InverseRoot(Dense.Congruence(rotation, Reference)).Times(rotation);
    }

    /// <summary>
    /// Tomioka et al. 2006, eq. 9, in P's space, where S1 is the identity: the filters that have the same patterns on
    /// the new day.
    /// </summary>
    public Matrix<double> WithFixedPatterns()
    {
        Matrix<double> precision = Symmetric.PseudoInverse(Dense.Congruence(Whitener, Reference));
        return Dense.Scatter(Filters).Times(Symmetric.PseudoInverse(Dense.Congruence(Filters, precision)))
            .Times(Filters).Times(precision);
    }
}
