using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Numerics;

/// <summary>Functions of covariance matrices. Each gives a finite result for a matrix that lacks full rank.</summary>
internal static class Symmetric
{
    /// <summary>A direction with less than this share of the largest eigenvalue is taken to hold rounding error only.</summary>
    public const double RankTolerance = 1e-9;

    // Keeps the functions of an all-zero matrix finite.
    private const double Tiny = 1e-100;

    public static Matrix<double> Sqrt(Matrix<double> covariance) =>
        Eigen.Of(covariance).Compose(value => Math.Sqrt(Math.Max(value, 0)));

    /// <summary>The symmetric inverse root. Eigenvalues count as at least <paramref name="floor"/> times the largest.</summary>
    public static Matrix<double> InverseSqrt(Matrix<double> covariance, double floor = RankTolerance) =>
        Floored(covariance, floor, value => 1 / Math.Sqrt(value));

    /// <summary>The logarithm. Eigenvalues count as at least <paramref name="floor"/> times the largest.</summary>
    public static Matrix<double> Log(Matrix<double> covariance, double floor = 1e-7) => Floored(covariance, floor, Math.Log);

    public static Matrix<double> Exp(Matrix<double> symmetric) => Eigen.Of(symmetric).Compose(Math.Exp);

    /// <summary>The matrix with its negative eigenvalues flipped: the operator F of Samek 2014, eq. 25.</summary>
    public static Matrix<double> Abs(Matrix<double> symmetric) => Eigen.Of(symmetric).Compose(Math.Abs);

    public static Matrix<double> PseudoInverse(Matrix<double> covariance, double tolerance = RankTolerance)
    {
        var eigen = Eigen.Of(covariance);
        double least = Least(eigen, tolerance);
        return eigen.Compose(value => value > least ? 1 / value : 0);
    }

    /// <summary>
    /// Rank x channels: P with P C P' = I, one row for each eigenvalue above <paramref name="tolerance"/> times the largest.
    /// It has at least one row. Its rows are principal axes; for the root that keeps channels in place, see InverseSqrt.
    /// </summary>
    public static Matrix<double> Whitener(Matrix<double> covariance, double tolerance = RankTolerance)
    {
        var eigen = Eigen.Of(covariance);
        double least = Least(eigen, tolerance);
        var kept = eigen.Take(Enumerable.Range(0, Math.Max(1, eigen.Values.Count(value => value > least))));
        return ScaleRows(kept.Vectors, [.. kept.Values.Select(value => value > least ? 1 / Math.Sqrt(value) : 1)]);
    }

    /// <summary>
    /// The pattern of each filter, one a row like the filters: (W C W')^-1 W C. It holds for any subset of filters.
    /// </summary>
    public static Matrix<double> Patterns(Matrix<double> filters, Matrix<double> covariance) =>
        PseudoInverse(Dense.Congruence(filters, covariance)).Times(filters).Times(covariance);

    public static Matrix<double> WithTrace(Matrix<double> covariance, double trace) =>
        covariance * (covariance.Trace() > Tiny ? trace / covariance.Trace() : 0);

    public static Matrix<double> WithRidge(Matrix<double> square, double ridge) =>
        Dense.WeightedSum((1, square), (ridge, Dense.Identity(square.RowCount)));

    /// <summary>diag(<paramref name="factors"/>) times the matrix.</summary>
    public static Matrix<double> ScaleRows(Matrix<double> matrix, double[] factors)
    {
        double[] elements = matrix.ToColumnMajorArray();
        for (int start = 0; start < elements.Length; start += factors.Length)
        {
            for (int row = 0; row < factors.Length; row++)
            {
                elements[start + row] *= factors[row];
            }
        }

        return Dense.Wrap(matrix.RowCount, elements);
    }

    private static double Least(Eigen eigen, double share) => Math.Max(eigen.Values[0] * share, Tiny);

    private static Matrix<double> Floored(Matrix<double> covariance, double floor, Func<double, double> function)
    {
        var eigen = Eigen.Of(covariance);
        double least = Least(eigen, floor);
        return eigen.Compose(value => function(Math.Max(value, least)));
    }
}
