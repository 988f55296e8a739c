using EdgeBci.Recordings.Events;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Calibrations;

/// <summary>Finds the trials that a model should not learn from. It looks at no label.</summary>
internal static class TrialScreen
{
    /// <summary>A trial is an artefact if one of its hops has this many times the usual whitened power.</summary>
    public const double LoudHop = 10;

    // In a recording that is rough throughout, only the worst go: the rest are what the device will meet.
    private const double MostShareLoud = 0.2;

    /// <param name="rejectLoud">
    /// Whether bursts count. Trials with a railed or flat channel, or marked in the file, always do.
    /// </param>
    public static IReadOnlyList<Exclusion> Reject(
        CalibrationPart part, RecentredBand band, Interval interval, bool rejectLoud)
    {
        CuedTrial[] trials = [.. part.Trials];
        Exclusion[] broken = [.. trials.Select(trial => Broken(trial, interval, part.Channels)).OfType<Exclusion>()];
        CuedTrial[] sound = [.. trials.Except(broken.Select(exclusion => exclusion.Trial))];
        return [.. broken.Concat(rejectLoud ? Loud(sound, band, interval, part.Channels) : [])
            .OrderBy(found => found.Trial.Number)];
    }

    private static Exclusion? Broken(CuedTrial trial, Interval interval, IReadOnlyList<string> channels)
    {
        HopHealth[] hops = [.. trial.Run.Around(trial.Hops(interval))];
        long railed = hops.Aggregate(0L, (mask, hop) => mask | hop.Railed);
        long flat = hops.Aggregate(0L, (mask, hop) => mask | hop.Flat);
        string Named(long mask) => channels.Where((_, channel) => ((mask >> channel) & 1) != 0).ToArray() is var names
            && names.Length > 4 ? $"{names.Length} channels" : string.Join(", ", names);
        return trial.Cue.Rejected ? new(trial, "the file marks it as an artefact")
            : railed != 0 ? new(trial, $"{Named(railed)} railed")
            : flat != 0 ? new(trial, $"{Named(flat)} flat")
            : null;
    }

    // A run's trials follow one another, and go through its whitener together.
    private static IEnumerable<double[]> HopPowers(IGrouping<Run, CuedTrial> run, RecentredBand band, Interval interval)
    {
        int[][] hops = [.. run.Select(trial => trial.Hops(interval).All())];
        double[] power = run.Key.Filtered(band.Band).MeanPower([.. hops.SelectMany(own => own)], band.WhitenerOf(run.Key));
        int end = 0;
        foreach (int[] own in hops)
        {
            end += own.Length;
            yield return power[(end - own.Length)..end];
        }
    }

    private static IEnumerable<Exclusion> Loud(
        CuedTrial[] trials, RecentredBand band, Interval interval, IReadOnlyList<string> channels)
    {
        double[][] power = [.. trials.GroupBy(trial => trial.Run).SelectMany(run => HopPowers(run, band, interval))];
        double usual = power.SelectMany(hops => hops).Median();
        return trials.Zip(power, (trial, hops) => (Trial: trial, Hop: Array.IndexOf(hops, hops.Max()), Times: hops.Max() / usual))
            .Where(peak => peak.Times > LoudHop)
            .OrderByDescending(peak => peak.Times)
            .Take((int)(MostShareLoud * trials.Length))
            .Select(peak =>
            {
                int hop = peak.Trial.Hops(interval).First + peak.Hop;
                Matrix<double> burst = peak.Trial.Run.Filtered(band.Band).Covariance(new HopRange(hop, hop + 1));
                string channel = channels[burst.Diagonal().PointwiseDivide(band.Reference.Diagonal()).MaximumIndex()];
                return new Exclusion(
                    peak.Trial,
                    FormattableString.Invariant($"a burst of {peak.Times:0} times the usual power, most on {channel}"));
            });
    }
}
