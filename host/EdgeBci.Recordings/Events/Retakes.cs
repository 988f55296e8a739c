using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Events;

/// <summary>
/// The trials that the studio took back and gave again. Unlike a trial that is marked as an artefact, which is still scored,
/// such a trial has no cue, and its time is neither task nor rest.
/// </summary>
internal static class Retakes
{
    public const string Redone = "BAD_redo", Interrupted = "BAD_interrupted";

    // A cue and its mark share an onset, which a file may round. In seconds.
    private const double Rounding = 0.01;

    // As with a task period, the response outlasts the cue by this much.
    private const double AfterSeconds = 1;

    /// <summary>In order, in seconds from the recording's start.</summary>
    public static (double Start, double End)[] Withdrawn(this Recording recording) =>
        [.. recording.Events.Where(IsMark).Select(mark => (mark.Onset, mark.Onset + mark.Duration + AfterSeconds))];

    /// <summary>The recording's events, without the cues of trials that were taken back.</summary>
    public static IEnumerable<RecordingEvent> StandingEvents(this Recording recording)
    {
        RecordingEvent[] marks = [.. recording.Events.Where(IsMark)];
        double[] starts = [.. marks.Select(mark => mark.Onset - Rounding)];
        return recording.Events.Where(e => IsMark(e) || Sorted.CountUpTo(starts, e.Onset) is not (> 0 and int before)
            || e.Onset >= marks[before - 1].Onset + marks[before - 1].Duration - Rounding);
    }

    public static bool IsMark(RecordingEvent e) => e.Code is Redone or Interrupted;
}
