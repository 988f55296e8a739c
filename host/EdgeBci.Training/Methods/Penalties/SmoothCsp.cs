using EdgeBci.Electrodes;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Methods.Csp;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>
/// Spatially regularised CSP: penalises differences between the weights of nearby electrodes (Lotte and Guan 2011).
/// </summary>
internal sealed class SmoothCsp() : PenalisedCsp("srcsp", "CSP that prefers filters smooth over the scalp", Lambda, Radius)
{
    private static readonly HyperParameter Radius =
        HyperParameter.Number("radius", "how far smoothing reaches, on a head of radius 1", (0.05, 10), 0.2, 0.4, 0.8);

    public override MethodNeeds Needs => MethodNeeds.Positions;

    /// <summary>diag(row sums of G) - G, where G is a Gaussian of the distance between two electrodes.</summary>
    public static Matrix<double> Roughness(IReadOnlyList<ScalpPosition> positions, double radius)
    {
        // Between unit vectors, half the squared distance is 1 - cos.
        var nearness = Matrix<double>.Build.Dense(positions.Count, positions.Count, (i, j) =>
            i == j ? 0 : Math.Exp((positions[i].Dot(positions[j]) - 1) / (radius * radius)));
        return Matrix<double>.Build.DenseOfDiagonalVector(nearness.RowSums()) - nearness;
    }

    public override Problem? Lacks(TrialSet trials) =>
        trials.Channels.Where(name => Montage.Find(name) is null).ToArray() is { Length: > 0 } unknown
            ? new Problem(
                $"Method {Name} needs each electrode's position, and knows none for {string.Join(", ", unknown)}.",
                $"Give standard names such as C3 with {Setting.Names}, or leave those channels out with {Setting.Channels}.")
            : base.Lacks(trials);

    protected override Func<Settings, Matrix<double>> Penalty(CappedTrials trials) =>
        settings => Roughness([.. trials.Set.Channels.Select(name => Montage.Find(name)!.Value)], settings.Number(Radius));
}
