using EdgeBci.Recordings;

namespace EdgeBci.Training.Priors;

/// <summary>
/// Knows a recording again by where a channel rises among its first samples. That survives a new name, format, gain or
/// choice of channels, but not cropping, filtering or resampling. No sample can be had back from it.
/// </summary>
internal static class SourcePrint
{
    private const int Steps = 64;

    public static ulong Of(Recording recording, int channel) => Read(recording, [channel]).FirstOrDefault();

    /// <summary>One for each channel that is not flat there.</summary>
    public static IEnumerable<ulong> All(Recording recording) =>
        Read(recording, [.. Enumerable.Range(0, recording.Channels.Count)]).Where(print => print != 0);

    private static IEnumerable<ulong> Read(Recording recording, int[] channels)
    {
        if (recording.Samples <= Steps)
        {
            return [];
        }

        int[][] counts = [.. channels.Select(_ => new int[Steps + 1])];
        recording.Read(channels, 0, Steps + 1, counts);
        return counts.Select(own => Enumerable.Range(0, Steps).Aggregate(0UL, (bits, i) => (bits << 1) | (own[i + 1] > own[i] ? 1UL : 0)));
    }
}
