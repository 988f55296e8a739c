using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Batch;

/// <summary>
/// What is left of trial covariances R once independent sources with the calibration's CSP patterns are taken away
/// (Li et al. 2014, 2.2). The paper's V and W stand for patterns, although its text calls them filters.
/// </summary>
internal sealed class TensorResidual
{
    private const int Iterations = 2;

    // Rank x channels, one a row.
    private readonly Matrix<double> _filters;
    private readonly Matrix<double> _patterns;
    private readonly double[] _firstClassShares;

    public TensorResidual(CappedTrials calibration)
    {
        Eigen csp = CspSolver.Solve(calibration.Means).First;
        _filters = csp.Vectors.Times(calibration.Set.Whitener);
        _patterns = csp.Vectors.Times(calibration.Means.Sum).Times(BandShift.Mixing(calibration.Set.Whitener).Transpose());
        _firstClassShares = csp.Values;
    }

    /// <summary>The mean of |E| / |R| in the Frobenius norm: 0 where the patterns explain every trial.</summary>
    public double Size(IReadOnlyList<Matrix<double>> trials) =>
        Direct(trials).Zip(trials, (residual, trial) => residual.FrobeniusNorm() / trial.FrobeniusNorm()).Average();

    /// <summary>Eq. 6: each source has the variance that its filter measures.</summary>
    public Matrix<double>[] Direct(IReadOnlyList<Matrix<double>> trials) =>
        Subtract(trials, _patterns, Dense.Variances(_filters, trials));

    /// <summary>Algorithm 1: alternating least squares, from variances that each trial's guessed class would have.</summary>
    public Matrix<double>[] Iterated(IReadOnlyList<Matrix<double>> trials, IReadOnlyList<int> guesses)
    {
        Matrix<double> patterns = _patterns;
        double[][] variances =
            [.. guesses.Select(label => Array.ConvertAll(_firstClassShares, share => label == 0 ? share : 1 - share))];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            // Eq. 9 and 10, through the normal equations of their Khatri-Rao products.
            Matrix<double> gram =
                Dense.Scatter(Matrix<double>.Build.DenseOfColumnArrays(variances)).PointwiseMultiply(Dense.Scatter(patterns));
            patterns = Inverse(gram).Times(
                Dense.WeightedSum(trials.Zip(variances, (trial, own) => (1.0, Symmetric.ScaleRows(patterns, own).Times(trial)))));
            Matrix<double> inverse = Inverse(Dense.Scatter(patterns).PointwisePower(2));
            variances =
                [.. Dense.Variances(patterns, trials).Select(own => inverse.Times(Dense.Wrap(own.Length, own)).Elements())];
        }

        return Subtract(trials, patterns, variances);
    }

    // Sources differ in strength by orders of magnitude, so the diagonal is scaled out before small eigenvalues are cut.
    private static Matrix<double> Inverse(Matrix<double> gram)
    {
        double[] scales = [.. gram.Diagonal().Select(value => value > 0 ? 1 / Math.Sqrt(value) : 0)];
        Matrix<double> Scaled(Matrix<double> matrix) => matrix.MapIndexed((i, j, value) => value * scales[i] * scales[j]);
        return Scaled(Symmetric.PseudoInverse(Scaled(gram), 1e-13));
    }

    private static Matrix<double>[] Subtract(
        IReadOnlyList<Matrix<double>> trials, Matrix<double> patterns, double[][] variances) =>
        [.. trials.Zip(variances, (trial, own) => trial - patterns.Transpose().Times(Symmetric.ScaleRows(patterns, own)))];
}
