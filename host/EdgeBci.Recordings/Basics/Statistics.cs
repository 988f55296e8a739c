namespace EdgeBci.Recordings.Basics;

internal static class Statistics
{
    /// <summary>The middle value, the upper of two, or 0 if there is none.</summary>
    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }
}
