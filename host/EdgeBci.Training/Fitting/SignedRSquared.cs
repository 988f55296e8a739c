using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>Finds where, along frequency or time, the channels' log power tells the classes apart.</summary>
internal static class SignedRSquared
{
    // The range grows while the next step has this share of the best step's r-squared.
    private const double LeastShare = 1.0 / 3;

    /// <summary>Each channel's point-biserial correlation with the label.</summary>
    /// <param name="power">For each trial, each channel's power.</param>
    public static double[] Correlations(IReadOnlyList<double[]> power, IEnumerable<int> labels)
    {
        double[] classes = [.. labels.Select(label => (double)label)];
        return [.. power[0]
            .Select((_, channel) => Correlation.Pearson(power.Select(trial => Math.Log(trial[channel] + 1e-12)), classes))
            .Select(r => double.IsFinite(r) ? r : 0)];
    }

    /// <summary>
    /// The steps around the best one, ends included. A step counts by how well its signed r-squared over the channels agrees
    /// with the best step's, so a neighbour with the opposite effect, which would cancel it, stays out.
    /// </summary>
    /// <param name="correlations">For each step, each channel's.</param>
    public static (int First, int Last) BestRange(IReadOnlyList<double[]> correlations, int fewestSteps)
    {
        double[][] signed = [.. correlations.Select(step => Array.ConvertAll(step, r => r * Math.Abs(r)))];
        var (peak, pattern) = signed.Index().MaxBy(step => step.Item.Sum(value => value * value));
        double[] agreement = [.. signed.Select(step => step.Zip(pattern, (own, best) => own * best).Sum())];
        double At(int step) => step >= 0 && step < agreement.Length ? agreement[step] : double.NegativeInfinity;
        int first = peak, last = peak;
        while (last - first + 1 < Math.Min(fewestSteps, agreement.Length)
            || Math.Max(At(first - 1), At(last + 1)) > LeastShare * agreement[peak])
        {
            (first, last) = At(first - 1) > At(last + 1) ? (first - 1, last) : (first, last + 1);
        }

        return (first, last);
    }
}
