using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Csp;

/// <summary>A covariance for each class.</summary>
internal sealed record ClassPair(Matrix<double> First, Matrix<double> Second)
{
    public Matrix<double> Sum => First + Second;

    public Matrix<double> this[int label] => label == 0 ? First : Second;

    public static ClassPair Of(Func<int, Matrix<double>> byLabel) => new(byLabel(0), byLabel(1));

    public static ClassPair Mean(IReadOnlyList<ClassPair> pairs) =>
        Of(label => Dense.Mean([.. pairs.Select(pair => pair[label])]));

    public ClassPair Scaled(double factor) => Of(label => this[label] * factor);

    /// <summary>(1 - share) of this pair plus share of <paramref name="target"/>.</summary>
    public ClassPair Toward(ClassPair target, double share) =>
        Of(label => Dense.WeightedSum((1 - share, this[label]), (share, target[label])));

    public (Matrix<double>, Matrix<double>)[] ClassByClass(ClassPair other) => [(First, other.First), (Second, other.Second)];

    /// <summary>Both covariances as seen through the rows of <paramref name="map"/>.</summary>
    public ClassPair Through(Matrix<double> map) => Of(label => Dense.Congruence(map, this[label]));
}
