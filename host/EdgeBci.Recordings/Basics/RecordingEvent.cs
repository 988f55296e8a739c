namespace EdgeBci.Recordings.Basics;

/// <summary>A marker or annotation. Times are seconds from the first sample; a duration of 0 means that none is given.</summary>
internal sealed record RecordingEvent(double Onset, double Duration, string Code)
{
    // A code that is held for less is a pulse, and says nothing of how long the task lasts.
    public const double ShortestLabel = 0.5;

    // A Graz cue lasts as long as its arrow is on the screen, 1.25 s in the competitions, and the task goes on after it.
    private const double ShortestGrazTask = 2;

    /// <summary>How long the task lasts, if this is its cue; 0 if the duration does not say.</summary>
    public double TaskSeconds => Duration < (EventCodes.IsGrazCue(Code) ? ShortestGrazTask : ShortestLabel) ? 0 : Duration;
}
