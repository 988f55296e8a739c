using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.EventFiles;

/// <summary>The stretches that a file marks as bad: Graz's rejected trials, and annotations that begin with "bad".</summary>
internal sealed class Rejections
{
    // Graz marks a rejection at the trial's start, 2 or 3 s before its cue.
    private const double LongestLeadIn = 4;

    private readonly List<double> _starts = [];
    private readonly List<double> _latestEnds = [];

    public Rejections(IReadOnlyList<RecordingEvent> events)
    {
        double[] trialStarts = [.. events.Where(e => e.Code == EventCodes.TrialStart).Select(e => e.Onset)];
        List<(double Start, double End)> stretches = [];
        foreach (RecordingEvent e in events)
        {
            if (e.Code == EventCodes.RejectedTrial)
            {
                int next = Sorted.CountUpTo(trialStarts, e.Onset + 1e-3);
                double end = e.Onset + Math.Max(e.Duration, LongestLeadIn);
                stretches.Add(
                    next == 0 ? (e.Onset, end) : (trialStarts[next - 1], next < trialStarts.Length ? trialStarts[next] : end));
            }
            else if (IsMark(e.Code))
            {
                stretches.Add((e.Onset, e.Onset + e.Duration));
            }
        }

        foreach ((double start, double end) in stretches.Order())
        {
            _starts.Add(start);
            _latestEnds.Add(Math.Max(end, _latestEnds.Count == 0 ? end : _latestEnds[^1]));
        }
    }

    public static bool IsMark(string code) =>
        code == EventCodes.RejectedTrial || code.StartsWith("bad", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a bad stretch touches the cue.</summary>
    public bool Cover(double onset, double duration)
    {
        int before = Sorted.CountUpTo(_starts, onset + Math.Max(duration - 1e-3, 0));
        return before > 0 && _latestEnds[before - 1] > onset;
    }
}
