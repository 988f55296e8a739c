namespace EdgeBci.Recordings.Reading;

/// <summary>
/// The samples of a file as it stores them: unscaled, and with no room left for gaps. Safe for several threads.
/// </summary>
internal interface ISampleSource
{
    /// <summary>
    /// Fills <c>into[i][at..at + count]</c> from the signal in <c>slots[i]</c>, with NaN where a value is missing.
    /// </summary>
    void Read(int[] slots, long start, int count, double[][] into, int at);
}
