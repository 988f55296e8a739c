using EdgeBci.Models.Design;

namespace EdgeBci.Reports.Analysis;

/// <summary>
/// For two classes, with nothing lost that the classifier uses: the weighted mean of the features that speak for the first
/// class against that of the rest. The boundary is then a straight line.
/// </summary>
internal sealed class ContrastPlane : FeaturePlane
{
    private readonly double[] _weights;
    private readonly bool[] _isAcross;
    private readonly double _across;
    private readonly double _up;
    private readonly double _bias;

    public ContrastPlane(ModelDesign design)
        : base(design)
    {
        (_weights, _bias) = (design.Score.Weights, design.Score.Bias);

        // Where every weight has one sign, the weakest feature stands against the others.
        bool opposed = _weights.Any(weight => weight < 0) && _weights.Any(weight => weight > 0);
        int weakest = FilterRole.ClassFeatures(design).DefaultIfEmpty().MinBy(place => Math.Abs(_weights[place]));
        _isAcross = [.. _weights.Select((weight, i) => opposed ? weight < 0 : i == weakest)];
        _across = _weights.Where((_, i) => _isAcross[i]).Sum();
        _up = _weights.Where((_, i) => !_isAcross[i]).Sum();
        string Title(int label) => (design.LogFeatures ? "Log power" : "Power")
            + (opposed ? $", filters for {design.ClassNames[label]}" : $", group {label + 1}");
        Titles = (Title(0), Title(1));
    }

    public override (string X, string Y) Titles { get; }

    /// <summary>The y at which the unadapted classifier gives a score.</summary>
    public double HeightOf(double score, double x) => (score - _bias - (_across * x)) / _up;

    public override IEnumerable<(double X, double Y)[]> Boundaries(double low, double high) =>
        [[(low, HeightOf(0, low)), (high, HeightOf(0, high))]];

    protected override (double X, double Y) Project(double[] features)
    {
        double Mean(bool across, double total) =>
            total == 0 ? 0 : features.Select((feature, i) => _isAcross[i] == across ? _weights[i] * feature : 0).Sum() / total;

        return (Mean(true, _across), Mean(false, _up));
    }
}
