using EdgeBci.Models.Design;

namespace EdgeBci.Reports.Analysis;

/// <summary>
/// A model's features in two dimensions, with nothing lost that the classifier uses: the weighted mean of the features that
/// speak for the first class against that of the rest. The boundary is then a straight line.
/// </summary>
internal sealed class FeaturePlane
{
    private readonly double[] _weights;
    private readonly bool[] _isAcross;
    private readonly double _across;
    private readonly double _up;
    private readonly double _bias;
    private readonly bool _logarithmic;

    public FeaturePlane(ModelDesign design)
    {
        _weights = design.Score.Weights;
        (_bias, _logarithmic) = (design.Score.Bias, design.LogFeatures);

        // Where every weight has one sign, the weakest feature stands against the others.
        Opposed = _weights.Any(weight => weight < 0) && _weights.Any(weight => weight > 0);
        int weakest = _weights.Index().MinBy(weight => Math.Abs(weight.Item)).Index;
        _isAcross = [.. _weights.Select((weight, i) => Opposed ? weight < 0 : i == weakest)];
        _across = _weights.Where((_, i) => _isAcross[i]).Sum();
        _up = _weights.Where((_, i) => !_isAcross[i]).Sum();
    }

    /// <summary>Whether x speaks for the first class and y for the second.</summary>
    public bool Opposed { get; }

    /// <param name="powers">Each filter's mean square, band after band.</param>
    public (double X, double Y) Place(IEnumerable<double> powers)
    {
        double[] features = [.. powers.Select(power => _logarithmic ? Math.Log(Math.Max(power, 1e-9)) : power)];
        double Mean(bool across, double total) =>
            total == 0 ? 0 : features.Select((feature, i) => _isAcross[i] == across ? _weights[i] * feature : 0).Sum() / total;

        return (Mean(true, _across), Mean(false, _up));
    }

    /// <summary>The y at which the unadapted classifier gives a score.</summary>
    public double HeightOf(double score, double x) => (score - _bias - (_across * x)) / _up;
}
