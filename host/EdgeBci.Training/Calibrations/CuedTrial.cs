using EdgeBci.Recordings.Events;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;

namespace EdgeBci.Training.Calibrations;

/// <summary>One cue of a calibration.</summary>
/// <param name="Number">From 1, in the order of recording, through all the runs.</param>
internal sealed record CuedTrial(int Number, Run Run, Cue Cue)
{
    public int Label => Cue.Label;

    public HopRange Hops(Interval interval) =>
        HopRange.Within(Cue.Onset + interval.Start, Cue.Onset + interval.End, Run.Schedule);

    public override string ToString() => FormattableString.Invariant($"trial {Number} ({Run.Name} at {Cue.Onset:0.0} s)");
}

/// <summary>A trial that is not learned from, and why.</summary>
internal sealed record Exclusion(CuedTrial Trial, string Reason)
{
    public override string ToString() => $"{Trial}: {Reason}";
}
