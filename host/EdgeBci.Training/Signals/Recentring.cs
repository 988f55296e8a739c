using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Signals;

/// <summary>The covariance of a stretch of signal as the device will see it, and the maps that make it the identity.</summary>
internal static class Recentring
{
    // A hop counts as at most this many times the usual whitened power.
    private const double Cap = 2;
    private const double Quiet = 1.3;
    private const int HopsInFirstGuess = 80;
    private const int MostIterations = 12;
    private const double SettledWeightChange = 5e-3;

    // Independent electrodes leave every direction a thousandth or more of a channel's variance, and an average reference
    // or a bridge leaves rounding error. Weights on such a direction would amplify whatever it holds tomorrow.
    private const double LeastShareOfMedian = 1e-4;
    private const double LeastSquareMicrovolts = 1e-4;

    /// <summary>The mean covariance of the chosen hops, with loud ones scaled down. It takes no labels.</summary>
    public static Matrix<double> Reference(BandSignal signal, int[] hops)
    {
        // Hops that are far below the cap under a first guess stay whole, so only the others take part in the iteration.
        double[] power = signal.MeanPower(hops, Whitener(FirstGuess(signal, hops)));
        double quietLimit = Quiet * power.Median();
        int[] loud = [.. hops.Where((_, i) => power[i] > quietLimit)];
        int[] quiet = [.. hops.Where((_, i) => power[i] <= quietLimit)];
        Matrix<double> quietMean = signal.Covariance(quiet, []), reference = quietMean;
        double share = (double)loud.Length / hops.Length;
        power = [.. power.Where(own => own > quietLimit)];
        for (int iteration = 0; iteration < MostIterations && loud.Length > 0; iteration++)
        {
            double[] weights = [.. power.Select(Weight)];
            reference = Dense.WeightedSum((1 - share, quietMean), (share, signal.Covariance(loud, weights)));
            power = signal.MeanPower(loud, Whitener(reference));
            if (share * power.Zip(weights, (own, weight) => Math.Abs((Weight(own) / weight) - 1)).Average() < SettledWeightChange)
            {
                break;
            }
        }

        return reference;
    }

    /// <summary>
    /// One reference for several runs: their mean shape at their median power, so that a change of gain does not weigh.
    /// </summary>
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

    private static double Weight(double power) => Cap / Math.Max(power, Cap);

    // The mean shape of an even sample of the hops, at their median power.
    private static Matrix<double> FirstGuess(BandSignal signal, int[] hops)
    {
        int[] some = [.. hops.Where((_, i) => i % Math.Max(1, hops.Length / HopsInFirstGuess) == 0)];
        double[] power = signal.MeanPower(some, Dense.Identity(signal.Channels));
        double usual = power.Median();
        return signal.Covariance(some, [.. power.Select(own => usual / Math.Max(own, double.Epsilon + (usual * 1e-3)))]);
    }
}
