using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Comparison;

/// <summary>Wilcoxon's signed-rank test, and Holm's correction for a family of tests.</summary>
internal static class SignedRank
{
    private const int MostForExactTest = 200;

    /// <summary>
    /// The two-sided p-value that paired differences are centred on zero. Zeros are left out, and ties share ranks.
    /// </summary>
    public static double P(IEnumerable<double> differences)
    {
        // Accuracies are ratios, so equal differences may differ in their last bits.
        double[] kept = [.. differences.Select(difference => Math.Round(difference, 9)).Where(difference => difference != 0)];

        // Twice a shared rank is still a whole number.
        int[] ranks = [.. kept.Select(Math.Abs).Ranks().Select(rank => (int)(2 * rank))];
        long total = ranks.Sum(rank => (long)rank);
        long positive = ranks.Where((_, i) => kept[i] > 0).Sum(rank => (long)rank);
        long smaller = Math.Min(positive, total - positive);
        double tail = ranks.Length <= MostForExactTest
            ? ExactTail(ranks, (int)smaller)
            : Normal.CDF(total / 2.0, Math.Sqrt(ranks.Sum(rank => (double)rank * rank)) / 2, smaller);
        return Math.Min(1, 2 * tail);
    }

    public static double[] Holm(IReadOnlyList<double> p)
    {
        double[] adjusted = new double[p.Count];
        double floor = 0;
        int remaining = p.Count;
        foreach (int test in Enumerable.Range(0, p.Count).OrderBy(test => p[test]))
        {
            adjusted[test] = floor = Math.Min(1, Math.Max(floor, remaining-- * p[test]));
        }

        return adjusted;
    }

    // The chance that a sum which takes each rank by the toss of a coin is at most the limit.
    private static double ExactTail(int[] ranks, int limit)
    {
        double[] chance = new double[limit + 1];
        chance[0] = 1;
        foreach (int rank in ranks)
        {
            for (int sum = limit; sum >= 0; sum--)
            {
                chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
            }
        }

        return chance.Sum();
    }
}
