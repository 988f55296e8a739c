using EdgeBci.Core;
using EdgeBci.Electrodes;
using EdgeBci.Reports.Analysis;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Distributions;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Diagnosis;

/// <summary>
/// Looks for swapped leads and swapped labels. Neighbouring electrodes see much the same, so a swap of leads shows in their
/// correlations even without cues. With cues, it is undone and the session replayed.
/// </summary>
internal static class SwapCheck
{
    // Undoing a swap must leave at most this share of the mismatch with calibration day.
    private const double MostMismatchLeft = 0.6;
    private const double Significance = 0.01;

    public static Cause Of(SessionReview review)
    {
        TrialScores trials = review.Adapted.Result.Trials;
        int[] straight = [.. Enumerable.Range(0, review.Model.Channels.Count)];
        (int[] order, string leads) = Candidates(review.Model.Channels).MinBy(candidate => review.Day.Mismatch(candidate.Order));
        bool looksSwapped = review.Day.Mismatch(order) < MostMismatchLeft * review.Day.Mismatch(straight);
        double? undone = looksSwapped && review.HasCues ? AccuracyWith(order, review) : null;
        int decided = trials.Trials.Count - trials.Undecided;
        if (looksSwapped && !(undone < trials.Accuracy - (Causes.ClearGain / 2)))
        {
            return new Cause(
                CauseKind.Swap,
                undone - trials.Accuracy >= Causes.ClearGain ? 0.98 : undone is null ? 0.7 : 0.45,
                $"The electrodes relate to each other as on calibration day only if {leads} change places."
                    + (undone is null ? "" : $" That takes accuracy from {Percent(trials.Accuracy)} to {Percent(undone)}."),
                "Check where those leads are plugged in.");
        }

        int classes = review.Model.ClassNames.Count;
        return decided > 0 && Binomial.CDF(1.0 / classes, decided, trials.Trials.Count(trial => trial.Credit == 1)) < Significance
            ? new Cause(
                CauseKind.Swap,
                0.95,
                $"Accuracy is {Percent(trials.Accuracy)}, clearly below chance."
                    + (classes > 2 ? "" : $" With the labels exchanged it is {Percent(1 - trials.Accuracy)}."),
                "Check the classes' event codes, and that the headset's left and right are not mirrored.")
            : new Cause(CauseKind.Swap, 0, "No exchange of two leads fits calibration day much better"
                + (review.HasCues ? ", and accuracy is not clearly below chance." : "."));
    }

    private static IEnumerable<(int[] Order, string Leads)> Candidates(IReadOnlyList<string> channels)
    {
        int[] straight = [.. Enumerable.Range(0, channels.Count)];
        foreach ((int a, int b) in straight.SelectMany(a => straight[(a + 1)..], (a, b) => (a, b)))
        {
            yield return ([.. straight.Select(c => c == a ? b : c == b ? a : c)], $"{channels[a]} and {channels[b]}");
        }

        int Mirror(int channel) => Montage.Find(channels[channel]) is { } place
            ? straight.FirstOrDefault(
                other => Montage.Find(channels[other])?.AngleTo(place with { X = -place.X }) < 0.01, channel)
            : channel;
        yield return ([.. straight.Select(Mirror)], "all the left and right leads");
        yield return ([.. Enumerable.Reverse(straight)], "the first and last leads, and all between,");
    }

    private static double? AccuracyWith(int[] order, SessionReview review)
    {
        var map = new ChannelMap(order, order.Length);
        IEnumerable<ReplayRun> runs = review.Session.Runs.Select(run => run with { Frames = run.Frames.Select(map.Apply) });
        return TrialScores.Of(Evaluator.Run(review.Model.Model, runs, review.Adapted.Result.Mode), review.Session.Interval)
            .Accuracy;
    }
}
