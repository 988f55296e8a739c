namespace EdgeBci.Recordings.Basics;

/// <summary>What the user supplies, or overrides, of what a file says.</summary>
internal sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    /// <summary>The sample rate in Hz.</summary>
    public double? Rate { get; init; }

    /// <summary>The unit of the EEG channels: uV, mV or V.</summary>
    public string? Unit { get; init; }

    /// <summary>Names for the EEG channels, or for all channels, in file order. "-" marks one as unused.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The column, channel or stream that holds the markers, by name or 1-based position.</summary>
    public string? MarkerColumn { get; init; }

    /// <summary>The name of the EEG stream, where an XDF file has several.</summary>
    public string? Stream { get; init; }

    /// <summary>A table of events that replaces the recording's own.</summary>
    public string? EventsFile { get; init; }

    /// <summary>A list of classes, one for each cue whose class the recording hides.</summary>
    public string? LabelsFile { get; init; }

    /// <summary>Cuts each block of one class into trials of this many seconds.</summary>
    public double? Split { get; init; }
}
