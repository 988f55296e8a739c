using EdgeBci.Recordings.Wording;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Calibrations;

/// <summary>Names what the calibration's covariance shows to be wrong with its channels. Training copes with each.</summary>
internal static class ChannelReview
{
    // Neighbours on a dense cap differ by a hundredth of their variance or more.
    private const double BridgedShare = 1e-3;
    private const double NoisyAmplitude = 5;

    public static IEnumerable<Problem> Warnings(IReadOnlyList<string> channels, Matrix<double> reference, int rank)
    {
        string[] bridged = [.. Bridged(channels, reference)];
        if (bridged.Length > 0)
        {
            yield return $"These channels carry the same signal, as if bridged: {string.Join("; ", bridged.Take(8))}. "
                + "Look for gel, sweat or touching leads between them.";
        }

        if (rank < channels.Count)
        {
            yield return $"The signal has rank {rank} of {channels.Count}"
                + (bridged.Length > 0 ? "" : ", as after an average reference or the removal of a component")
                + ". The model uses only the directions that hold signal.";
        }

        double usual = reference.Diagonal().Median();
        for (int channel = 0; channel < channels.Count; channel++)
        {
            double times = Math.Sqrt(reference[channel, channel] / usual);
            if (times > NoisyAmplitude)
            {
                yield return new Problem(
                    $"{channels[channel]} is noisy, at {times:0} times the other channels' amplitude.",
                    $"Reseat it, or leave it out with {Setting.Channels}.");
            }
        }
    }

    private static IEnumerable<string> Bridged(IReadOnlyList<string> channels, Matrix<double> reference) =>
        from a in Enumerable.Range(0, channels.Count)
        from b in Enumerable.Range(0, a)
        let sum = reference[a, a] + reference[b, b]
        where sum - (2 * reference[a, b]) < BridgedShare * sum / 2
        select $"{channels[b]} and {channels[a]}";
}
