using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci;

/// <summary>Supplies what a file leaves out, or overrides what it says. What is null is taken from the file.</summary>
public sealed class RecordingOptions
{
    /// <summary>The sample rate in Hz.</summary>
    public double? Rate { get; init; }

    /// <summary>The unit of the EEG channels: <c>uV</c>, <c>mV</c> or <c>V</c>.</summary>
    public string? Unit { get; init; }

    /// <summary>Names for the EEG channels, in file order. <c>-</c> marks one as unused.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The column, channel or stream that holds the markers.</summary>
    public string? MarkerColumn { get; init; }

    /// <summary>The name of the EEG stream, in an XDF file that has several.</summary>
    public string? Stream { get; init; }

    /// <summary>A table of onset, duration and code, which replaces the recording's own markers.</summary>
    public string? EventsFile { get; init; }

    /// <summary>A list of classes, one for each cue whose class the recording hides.</summary>
    public string? LabelsFile { get; init; }

    internal ReadOptions Checked() => new()
    {
        Rate = Arguments.Within(Rate, nameof(Rate), 1, Limits.HighestRate),
        Unit = Unit is null || Units.Microvolts(Unit) is not null
            ? Unit
            : throw new InputException($"The unit '{Unit}' is not known. Use uV, mV or V."),
        Names = Names?.ToArray(),
        MarkerColumn = MarkerColumn,
        Stream = Stream,
        EventsFile = EventsFile,
        LabelsFile = LabelsFile,
    };
}
