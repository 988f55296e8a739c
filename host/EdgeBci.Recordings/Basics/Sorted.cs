namespace EdgeBci.Recordings.Basics;

internal static class Sorted
{
    /// <summary>How many of the ascending values are at most <paramref name="limit"/>.</summary>
    public static int CountUpTo<T>(IReadOnlyList<T> ascending, T limit)
        where T : IComparable<T>
    {
        (int low, int high) = (0, ascending.Count);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ascending[middle].CompareTo(limit) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
