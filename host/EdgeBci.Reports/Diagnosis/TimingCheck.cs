using EdgeBci.Reports.Analysis;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Diagnosis;

/// <summary>Scores the same decisions with every cue moved, to find markers that are early or late.</summary>
internal static class TimingCheck
{
    private const int FurthestSeconds = 5;
    private const int StepsPerSecond = 4;

    // The best of many shifts is chosen, so the bar is higher than for one test.
    private const double LeastT = 4;

    public static Cause Of(SessionReview review)
    {
        if (!review.HasCues)
        {
            return new Cause(CauseKind.Timing, 0, "The session has no cues, so none can be mistimed.");
        }

        SessionResult result = review.Adapted.Result;
        (double shift, TrialScores moved) = Enumerable.Range(
            -FurthestSeconds * StepsPerSecond, (2 * FurthestSeconds * StepsPerSecond) + 1)
            .Select(step => (double)step / StepsPerSecond)
            .Select(seconds => (seconds,
                Scores: TrialScores.Of(result.Replay, (result.Interval.Start + seconds, result.Interval.End + seconds))))
            .MaxBy(candidate => StudentsT(candidate.Scores));
        double gain = moved.Accuracy - result.Trials.Accuracy ?? 0;
        bool found = Math.Abs(shift) >= 1 && StudentsT(moved) >= Math.Max(LeastT, 1.3 * Math.Abs(StudentsT(result.Trials)));
        return found
            ? new Cause(
                CauseKind.Timing,
                Math.Clamp(0.3 + (2.5 * gain), 0, 0.96),
                $"The response is clearest if the markers are {Number(Math.Abs(shift), 2)} s {(shift > 0 ? "early" : "late")}. "
                    + $"Allowing for that takes accuracy from {Percent(result.Trials.Accuracy)} to {Percent(moved.Accuracy)}.",
                "Check that the markers stand for the cue itself, and how they reach the recording.")
            : new Cause(CauseKind.Timing, 0, $"Moving the cues by up to {FurthestSeconds} s either way does not clearly help.");
    }

    /// <summary>How far the trials' scores lean toward their own classes.</summary>
    private static double StudentsT(TrialScores scores)
    {
        double[] toward = [.. scores.Trials.Select(trial => trial.Toward(trial.Cue.Label)).OfType<double>()];
        (double mean, double deviation) = toward.MeanStandardDeviation();
        return toward.Length >= 6 && deviation > 0 ? mean / deviation * Math.Sqrt(toward.Length) : 0;
    }
}
