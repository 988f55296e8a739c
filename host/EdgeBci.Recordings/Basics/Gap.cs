namespace EdgeBci.Recordings.Basics;

/// <summary>A stretch of the time axis, in samples, for which there is no signal.</summary>
internal readonly record struct Gap(long Start, long Length)
{
    public long End => Start + Length;
}

internal static class GapList
{
    /// <summary>Adds one sample to the last gap if it follows on, and otherwise as a new gap.</summary>
    public static void Extend(this List<Gap> gaps, long sample)
    {
        if (gaps.Count > 0 && gaps[^1].End == sample)
        {
            gaps[^1] = gaps[^1] with { Length = gaps[^1].Length + 1 };
        }
        else
        {
            Limits.CheckEvents(gaps.Count + 1);
            gaps.Add(new Gap(sample, 1));
        }
    }
}
