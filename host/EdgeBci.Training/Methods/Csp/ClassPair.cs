using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Csp;

/// <summary>A covariance for each class.</summary>
internal sealed record ClassPair(Matrix<double> First, Matrix<double> Second)
{
    public Matrix<double> Sum => First + Second;

    public Matrix<double> this[int label] => label == 0 ? First : Second;

    public static ClassPair Of(Func<int, Matrix<double>> byLabel) => new(byLabel(0), byLabel(1));

    /// <summary>Both covariances as seen through the rows of <paramref name="map"/>.</summary>
    public ClassPair Through(Matrix<double> map) => Of(label => Dense.Congruence(map, this[label]));
}
