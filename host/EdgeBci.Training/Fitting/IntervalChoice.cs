using EdgeBci.Recordings.Events;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Sessions;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>Chooses the interval by signed r-squared, from windows of a second that start every quarter of a second.</summary>
internal static class IntervalChoice
{
    private const double Step = 0.25, Width = 1, Shortest = 2, Usual = 4.5, Longest = 8;

    /// <summary>
    /// Where to look: from the cue to its end if the recording gives a usable one, and never into the next cue.
    /// </summary>
    public static Interval Span(Session session)
    {
        double duration = session.Runs.SelectMany(run => run.Cues, (_, cue) => cue.Duration).Median();
        double spacing = session.Runs.SelectMany(run => run.Cues.Zip(run.Cues.Skip(1), (cue, next) => next.Onset - cue.Onset))
            .DefaultIfEmpty(Longest).Min();
        double end = Math.Min(duration >= Shortest ? Math.Min(duration, Longest) : Usual, spacing);
        return new Interval(0, Math.Max(Width, Step * Math.Floor((end / Step) + 0.05)));
    }

    public static Interval Choose(RecentredBand band, IReadOnlyList<CuedTrial> trials, Interval span)
    {
        Interval[] windows = [.. Enumerable.Range(0, Math.Max(0, (int)((span.Seconds - Width) / Step)) + 1)
            .Select(i => new Interval(span.Start + (i * Step), Math.Min(span.End, span.Start + (i * Step) + Width)))];
        double[][][] power =
            [.. trials.Select(trial => trial.Run.Filtered(band.Band).Power(trial.Hops(span).All(), band.WhitenerOf(trial.Run)))];
        double[] Mean(int trial, Interval window)
        {
            int start = trials[trial].Hops(span).First;
            double[][] hops = [.. trials[trial].Hops(window).All().Select(hop => power[trial][hop - start])];
            return [.. hops[0].Select((_, channel) => hops.Average(hop => hop[channel]))];
        }

        var (first, last) = SignedRSquared.BestRange(
            [.. windows.Select(window => SignedRSquared.Correlations(
                [.. trials.Select((_, trial) => Mean(trial, window))], trials.Select(trial => trial.Label)))],
            (int)((Shortest - Width) / Step) + 1);
        return new Interval(windows[first].Start, windows[last].End);
    }
}
