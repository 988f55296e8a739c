using EdgeBci.Electrodes;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Priors;

/// <summary>
/// EEG on nobody's head in particular: a smooth field whose correlation at a distance d is (1 + d/l) exp(-d/l), a Matern
/// kernel, with a little noise at each electrode. An electrode of unknown position is correlated with no other.
/// </summary>
internal static class ScalpField
{
    // l, in head radii.
    private const double Length = 0.7;

    private const double OwnNoise = 0.01;

    /// <summary>Channels x channels.</summary>
    public static Matrix<double> Correlation(IReadOnlyList<string> channels) =>
        Between(channels, channels).MapIndexed((i, j, value) => i == j ? 1 : value / (1 + OwnNoise), Zeros.Include);

    /// <summary>
    /// To x from: what each whitened channel of one montage is expected to hold, given those of another. It is kriging
    /// between the two whitened spaces: R(to, to)^-1/2 R(to, from) R(from, from)^-1/2.
    /// </summary>
    public static Matrix<double> Carry(IReadOnlyList<string> from, IReadOnlyList<string> to)
    {
        Matrix<double> shared = Between(to, from).Map(value => value > 1 - 1e-9 ? 1 : value / (1 + OwnNoise));
        return Symmetric.InverseSqrt(Correlation(to), 1e-9).Times(shared).Times(Symmetric.InverseSqrt(Correlation(from), 1e-9));
    }

    private static Matrix<double> Between(IReadOnlyList<string> rows, IReadOnlyList<string> columns)
    {
        ScalpPosition?[] first = [.. rows.Select(Montage.Find)], second = [.. columns.Select(Montage.Find)];
        static double Matern(double distance) => (1 + distance) * Math.Exp(-distance);
        return Matrix<double>.Build.Dense(rows.Count, columns.Count, (i, j) =>
            (first[i], second[j]) is ({ } a, { } b) ? Matern(2 * Math.Sin(a.AngleTo(b) / 2) / Length) : 0);
    }
}
