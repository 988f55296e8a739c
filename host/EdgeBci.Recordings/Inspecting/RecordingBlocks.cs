using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Inspecting;

internal static class RecordingBlocks
{
    /// <summary>
    /// All channels from start to end, as <see cref="Recording.ReadValues"/> gives them, in arrays that are reused.
    /// </summary>
    public static IEnumerable<(long Start, int Count, double[][] Values)> Blocks(
        this Recording recording, int size, bool skipGaps)
    {
        int[] channels = [.. Enumerable.Range(0, recording.Channels.Count)];
        double[][] values = [.. channels.Select(_ => new double[Math.Min(size, recording.Samples)])];
        long start = 0;
        foreach (Gap gap in (skipGaps ? recording.Gaps : []).Append(new Gap(recording.Samples, 0)))
        {
            for (; start < gap.Start; start += size)
            {
                int count = (int)Math.Min(size, gap.Start - start);
                recording.ReadValues(channels, start, count, values);
                yield return (start, count, values);
            }

            start = gap.End;
        }
    }
}
