using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Methods.Csp;

/// <summary>The three ways to pick filters from a CSP solution (Samek 2014, 3.1).</summary>
internal static class FilterChoice
{
    public const string Alpha = "alpha";
    public const string Eigenvalue = "eigenvalue";
    public const string Median = "median";

    public static HyperParameter Parameter { get; } =
        HyperParameter.Choice("select", "how filters are picked", Alpha, Eigenvalue, Median);

    /// <summary>At most <paramref name="count"/> filters, one a row, the best first.</summary>
    public static Matrix<double> Pick(CspSolution solution, string rule, int count, TrialSet set)
    {
        var ranked = Options(solution.First).Concat(Options(solution.Second)).OrderByDescending(option => option.Share);
        var picked = rule switch
        {
            Eigenvalue => ranked.OrderBy(option => option.Place),
            Median => ByMedianVariance([.. ranked.Take(solution.First.Values.Length)], set),
            _ => ranked,
        };
        return Rows(picked.Take(Math.Min(count, solution.First.Values.Length)));
    }

    private static IEnumerable<Option> Options(Eigen eigen) =>
        eigen.Values.Select((share, place) => new Option(eigen, place, share));

    private static Matrix<double> Rows(IEnumerable<Option> options) =>
        Matrix<double>.Build.DenseOfRowVectors(options.Select(option => option.Source.Vectors.Row(option.Place)));

    // An eigenvalue is a ratio of means, which one bad trial can make extreme. This is the same ratio of medians.
    private static IEnumerable<Option> ByMedianVariance(Option[] options, TrialSet set)
    {
        double[][] variances = Dense.Variances(Rows(options), set.Trials.Select(trial => trial.Covariance));
        double MedianOf(int filter, int label) =>
            variances.Where((_, i) => set.Trials[i].Label == label).Select(row => row[filter]).Median();
        return Enumerable.Range(0, options.Length)
            .OrderByDescending(i => Math.Abs((MedianOf(i, 0) / (MedianOf(i, 0) + MedianOf(i, 1))) - 0.5))
            .Select(i => options[i]);
    }

    private sealed record Option(Eigen Source, int Place, double Share);
}
