using System.Numerics;
using EdgeBci.Models.Design;

namespace EdgeBci.Reports.Analysis;

/// <summary>
/// For three or four classes: the sum of score_k exp(2 pi i k / K), so that each class pulls in a direction of its own.
/// Scores sum to zero, so three lose nothing. Four lose a dimension, and their boundaries do not lie in the plane.
/// </summary>
internal sealed class ScorePlane(ModelDesign design) : FeaturePlane(design)
{
    private readonly IReadOnlyList<LinearReadout> _classes = design.Classes;

    public override (string X, string Y) Titles { get; } = design.ClassNames.ToArray() switch
    {
        [var a, var b, var c, var d] => ($"Score of {a} against {c}", $"Score of {b} against {d}"),
        var names => ($"Score of {names[0]} against the others", $"Score of {names[1]} against {names[2]}"),
    };

    public override IEnumerable<(double X, double Y)[]> Boundaries(double low, double high) => _classes.Count > 3
        ? []
        : _classes.Select((_, k) => 2 * Math.Max(-low, high) * Direction(k + 0.5))
            .Select(end => new[] { (0, 0), (end.Real, end.Imaginary) });

    protected override (double X, double Y) Project(double[] features)
    {
        Complex sum = _classes.Select((own, k) => Direction(k) * (own.Bias + own.Weights.Zip(features, (w, x) => w * x).Sum()))
            .Aggregate(Complex.Add);
        return (sum.Real, sum.Imaginary);
    }

    private Complex Direction(double k) => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / _classes.Count);
}
