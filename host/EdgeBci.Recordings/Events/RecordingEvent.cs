namespace EdgeBci.Recordings;

/// <summary>A marker or annotation. Times are seconds from the first sample; a duration of 0 means that none is given.</summary>
internal sealed record RecordingEvent(double Onset, double Duration, string Code);
