namespace EdgeBci.Recordings.Events;

/// <summary>The start of one trial, in seconds from its recording's start.</summary>
/// <param name="Duration">Of the task; 0 if the file does not say.</param>
/// <param name="Label">The class's index.</param>
/// <param name="Block">Its event's number in the recording. Trials split from one event share it, and must share a fold.</param>
/// <param name="Rejected">The file marks the trial as bad. Training drops it; testing does not.</param>
internal sealed record Cue(double Onset, double Duration, int Label, int Block, bool Rejected);
