using EdgeBci.Recordings.Formats.Edf;

namespace EdgeBci.Recordings.Writing;

/// <summary>What a BDF+ file will hold.</summary>
internal sealed record BdfLayout(double Rate, IReadOnlyList<BdfSignal> Signals)
{
    /// <summary>For an ADS1299 at <paramref name="gain"/>. The file spans its range, and gives back its counts exactly.</summary>
    public BdfLayout(double rate, IEnumerable<string> channels, int gain = 24)
        : this(rate, [.. channels.Select(name => BdfSignal.OfAmplifier(name, gain))])
    {
    }

    /// <summary>Null withholds the date, so that the same samples give the same bytes.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Marks the file as a copy of another recording, which a later conversion may replace.</summary>
    public bool Converted { get; init; }

    /// <summary>Keeps each frame's rail and lead-off bits and marks in extra signals, for an exact replay.</summary>
    public bool KeepFlags { get; init; }

    /// <summary>The most seconds in a record, which is the most that a kill can cost.</summary>
    public double LongestRecord { get; init; } = 1;

    /// <summary>The room for annotations in each record. Those that do not fit wait for the next.</summary>
    public int AnnotationBytes { get; init; } = 480;

    /// <summary>If it is known, a record length that divides it is preferred, so that the file needs no padding.</summary>
    public long? TotalSamples { get; init; }
}
