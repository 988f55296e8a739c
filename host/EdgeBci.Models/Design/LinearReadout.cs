namespace EdgeBci.Models.Design;

/// <summary>A score: the sum of weight * feature, plus a bias.</summary>
/// <param name="Weights">One a feature, band after band.</param>
/// <param name="Mean">Where adaptation holds the score's running mean.</param>
/// <param name="Spread">The score's standard deviation over every window of the calibration.</param>
internal sealed record LinearReadout(double[] Weights, double Bias, double Mean, double Spread)
{
    /// <summary>Of two read-outs that mirror each other, so that their spreads add.</summary>
    public static LinearReadout Difference(LinearReadout a, LinearReadout b) =>
        new([.. a.Weights.Zip(b.Weights, (x, y) => x - y)], a.Bias - b.Bias, a.Mean - b.Mean, a.Spread + b.Spread);

    /// <summary>The read-outs of two classes whose difference this is.</summary>
    public LinearReadout[] AsTwoClasses() => [Times(-0.5), Times(0.5)];

    public LinearReadout Times(double factor) =>
        new([.. Weights.Select(weight => weight * factor)], Bias * factor, Mean * factor, Spread * Math.Abs(factor));

    /// <summary>The same scores from filters that are divided by their lengths.</summary>
    public LinearReadout ForUnitFilters(IReadOnlyList<double> lengths, bool logFeatures) => logFeatures
        ? this with { Bias = Bias + Weights.Zip(lengths, (weight, length) => weight * 2 * Math.Log(length)).Sum() }
        : this with { Weights = [.. Weights.Zip(lengths, (weight, length) => weight * length * length)] };
}
