using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Signals;

/// <summary>The covariance of a stretch of signal as the device will see it, and the maps that make it the identity.</summary>
internal static class Recentring
{
    // A hop counts as at most this many times the usual whitened power.
    private const double Cap = 2;
    private const int MostIterations = 12;
    private const double SettledWeightChange = 2e-3;

    // Independent electrodes leave every direction a thousandth or more of a channel's variance, and an average reference
    // or a bridge leaves rounding error. Weights on such a direction would amplify whatever it holds tomorrow.
    private const double LeastShareOfMedian = 1e-4;
    private const double LeastSquareMicrovolts = 1e-4;

    /// <summary>The mean covariance of the chosen hops, with loud ones scaled down. It takes no labels.</summary>
    public static Matrix<double> Reference(BandSignal signal, int[] hops)
    {
        double[] power = signal.MeanPower(hops, Dense.Identity(signal.Channels));
        double usual = power.Median();
        double[] weights = [.. power.Select(own => usual / Math.Max(own, double.Epsilon + (usual * 1e-3)))];
        Matrix<double> reference = signal.Covariance(hops, weights);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] capped = [.. signal.MeanPower(hops, Whitener(reference)).Select(own => Cap / Math.Max(own, Cap))];
            if (capped.Zip(weights, (now, before) => Math.Abs(now - before)).Average() < SettledWeightChange)
            {
                break;
            }

            reference = signal.Covariance(hops, weights = capped);
        }

        return reference;
    }

    /// <summary>One reference for several runs: their mean shape at their median power, so that a change of gain does not weigh.</summary>
    public static Matrix<double> Pooled(IReadOnlyList<(Matrix<double> Reference, int Hops)> runs)
    {
        double hops = runs.Sum(run => run.Hops);
        double power = runs.SelectMany(run => Enumerable.Repeat(run.Reference.Trace(), run.Hops)).Median();
        return Dense.WeightedSum(runs.Select(run => (run.Hops / hops, Symmetric.WithTrace(run.Reference, power))));
    }

    /// <summary>Rank x channels. At full rank it is the symmetric root, whose outputs stay close to their own channels.</summary>
    public static Matrix<double> Whitener(Matrix<double> reference)
    {
        var eigen = Eigen.Of(reference);
        double least = Math.Max(LeastSquareMicrovolts, LeastShareOfMedian * reference.Diagonal().Median());
        int rank = Math.Max(1, eigen.Values.Count(value => value > least));
        if (rank == reference.RowCount)
        {
            return eigen.Compose(value => 1 / Math.Sqrt(Math.Max(value, least)));
        }

        Eigen kept = eigen.Take(Enumerable.Range(0, rank));
        return Symmetric.ScaleRows(kept.Vectors, [.. kept.Values.Select(value => 1 / Math.Sqrt(Math.Max(value, least)))]);
    }

    /// <summary>
    /// Where the runtime's adaptation, which starts from P, settles on signal of covariance S: (P D S D P')^-1/2 P D.
    /// The diagonal D first brings each channel back to its level in the reference, which undoes a change of gains exactly.
    /// </summary>
    public static Matrix<double> Recentred(Matrix<double> whitener, Matrix<double> reference, Matrix<double> covariance)
    {
        Matrix<double> levelled = whitener.MapIndexed((_, c, value) => value * Math.Sqrt(reference[c, c] / covariance[c, c]));
        return InverseRoot(Dense.Congruence(levelled, covariance)).Times(levelled);
    }

    /// <summary>The symmetric inverse root, held finite in directions that are empty.</summary>
    public static Matrix<double> InverseRoot(Matrix<double> covariance)
    {
        var eigen = Eigen.Of(covariance);
        double least = Math.Max(LeastShareOfMedian * eigen.Values.Median(), 1e-12);
        return eigen.Compose(value => 1 / Math.Sqrt(Math.Max(value, least)));
    }
}
