namespace EdgeBci.Client;

/// <summary>Relates the host's <see cref="System.Diagnostics.Stopwatch"/> time to a device's count of samples.</summary>
internal interface ISampleClock
{
    /// <summary>Samples for each of the host's seconds, or null in the first few.</summary>
    double? MeasuredRate { get; }

    /// <summary>The number, with its fraction, of the sample taken at this time. Null before any frame.</summary>
    double? SampleAt(long timestamp);

    /// <summary>The time at which a sample was taken. Null before any frame.</summary>
    long? TimeOf(long sample);
}
