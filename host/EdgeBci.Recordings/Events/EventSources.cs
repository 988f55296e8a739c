using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings;

/// <summary>Decides which events a recording has: its own, or those of a file beside it.</summary>
internal static class EventSources
{
    public static RecordingEvent[] Gather(string path, Draft draft, ReadOptions options, double seconds)
    {
        // The file's own events stay with their samples when the rate is overridden.
        double stretch = draft.Rate / (options.Rate ?? draft.Rate);
        IEnumerable<RecordingEvent> events =
            draft.Events.Select(e => new RecordingEvent(e.Onset * stretch, e.Duration * stretch, e.Code));
        return [.. events.Select(e => e with { Code = EventCodes.Tidy(e.Code) }).OrderBy(e => e.Onset)];
    }
}
