using EdgeBci.Recordings;

namespace EdgeBci.Training.Priors;

/// <summary>
/// Knows a recording again by where a channel rises in its first seconds. That survives a new name, format, gain or
/// choice of channels, but not a new start, filtering or resampling. No sample can be had back from it.
/// </summary>
internal static class SourcePrint
{
    private const int Steps = 64;

    // At PhysioNet's 160 Hz this is whole periods of the mains, which would otherwise give many recordings the same print.
    private const int Stride = 16, Length = (Steps * Stride) + 1;

    public static ulong Of(Recording recording, int channel) => Read(recording, [channel]).FirstOrDefault();

    /// <summary>One for each channel that is not flat there.</summary>
    public static IEnumerable<ulong> All(Recording recording) =>
        Read(recording, [.. Enumerable.Range(0, recording.Channels.Count)]).Where(print => print != 0);

    private static IEnumerable<ulong> Read(Recording recording, int[] channels)
    {
        if (recording.Samples < Length)
        {
            return [];
        }

        int[][] counts = [.. channels.Select(_ => new int[Length])];
        recording.Read(channels, 0, Length, counts);
        return counts.Select(own => Enumerable.Range(0, Steps)
            .Aggregate(0UL, (bits, i) => (bits << 1) | (own[(i + 1) * Stride] > own[i * Stride] ? 1UL : 0)));
    }
}
