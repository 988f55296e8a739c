using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// The naive Bayes Parzen window classifier: each feature's density in each class is a sum of Gaussians on the trials.
/// </summary>
internal sealed class Parzen
{
    private readonly Density[][] _byClass;
    private readonly double _priorOdds;

    /// <param name="features">One array a trial. Each class needs two trials.</param>
    public Parzen(IReadOnlyList<double[]> features, IReadOnlyList<int> labels)
    {
        double[][][] classes =
            [.. Enumerable.Range(0, 2).Select(label => features.Where((_, i) => labels[i] == label).ToArray())];
        _byClass =
            Array.ConvertAll(classes, trials => trials[0].Select((_, i) => new Density([.. trials.Select(t => t[i])])).ToArray());
        _priorOdds = Math.Log((double)classes[1].Length / classes[0].Length);
    }

    /// <summary>H(class) - H(class | feature), in bits.</summary>
    public static double MutualInformation(double[] feature, IReadOnlyList<int> labels)
    {
        var parzen = new Parzen([.. feature.Select(value => (double[])[value])], labels);
        return Entropy(labels.Average()) - feature.Average(value => Entropy(SpecialFunctions.Logistic(parzen.Score([value]))));
    }

    /// <summary>The entropy of a choice between two, in bits.</summary>
    public static double Entropy(double p) => p is <= 0 or >= 1 ? 0 : -(p * Math.Log2(p)) - ((1 - p) * Math.Log2(1 - p));

    /// <summary>The log odds of the second class.</summary>
    public double Score(double[] features) =>
        _priorOdds + features.Select((value, i) => _byClass[1][i].Log(value) - _byClass[0][i].Log(value)).Sum();

    private sealed class Density(double[] centres)
    {
        // The width that is best for a Gaussian density.
        private readonly double _width = Math.Max(1e-9, centres.StandardDeviation() * Math.Pow(4.0 / (3 * centres.Length), 0.2));

        // The nearest centre is taken out of the sum, so that a value far from all of them does not underflow.
        public double Log(double value)
        {
            double[] exponents = [.. centres.Select(centre => -Math.Pow((value - centre) / _width, 2) / 2)];
            double largest = exponents.Max();
            return largest + Math.Log(exponents.Average(exponent => Math.Exp(exponent - largest)) / _width);
        }
    }
}
