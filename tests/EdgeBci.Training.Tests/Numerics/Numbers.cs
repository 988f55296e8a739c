using EdgeBci.Training.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Numerics;

/// <summary>Seeded matrices, and assertions on them.</summary>
internal static class Numbers
{
    public static Matrix<double> Gaussian(this Random random, int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => Normal.Sample(random, 0, 1));

    public static Matrix<double> Rotation(this Random random, int order) => random.Gaussian(order, order).QR().Q;

    public static Matrix<double> Covariance(this Random random, int order, int samples) =>
        Dense.Scatter(random.Gaussian(order, samples)) / samples;

    public static void AssertNear(Matrix<double> expected, Matrix<double> actual, double tolerance = 1e-9)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        AssertNear(expected.ToRowMajorArray(), actual.ToRowMajorArray(), tolerance);
    }

    public static void AssertNear(double[] expected, double[] actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>The largest principal angle between the spans of two sets of rows, in degrees.</summary>
    public static double Degrees(Matrix<double> first, Matrix<double> second)
    {
        static Matrix<double> Orthonormal(Matrix<double> rows) => Symmetric.InverseSqrt(Dense.Scatter(rows)) * rows;
        double cosine = (Orthonormal(first) * Orthonormal(second).Transpose()).Svd(false).S.Minimum();
        return double.RadiansToDegrees(Math.Acos(Math.Min(cosine, 1)));
    }

    public static void AssertGradientMatchesFiniteDifferences(Objective objective, double[] point)
    {
        const double Step = 1e-5;
        double[] analytic = new double[point.Length];
        objective(point, analytic);
        double At(int moved, double by) =>
            objective([.. point.Select((value, i) => i == moved ? value + by : value)], new double[point.Length]);
        double[] numeric = [.. point.Select((_, i) => (At(i, Step) - At(i, -Step)) / (2 * Step))];

        double largest = numeric.Max(Math.Abs);
        Assert.True(largest > 1e-6, "The point is too near a stationary one to show anything.");
        AssertNear(numeric, analytic, 1e-5 * largest);
    }
}
