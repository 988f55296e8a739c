using EdgeBci.Core;
using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Commands;

/// <summary>
/// How far a model's scores can be believed, from its held-out trials. If the lead of the true class over another is Gaussian,
/// with mean m and variance v, then the log-odds of a class are 2 m / v times its lead.
/// </summary>
internal static class Certainty
{
    // m is shrunk by 1 - 3 (its standard error / m)^2, which is to nothing at about the limit of chance.
    private const double Doubt = 3;

    // An ask stops at the first hop past its bound, and so well past it; and the final model has had more trials than the folds'.
    // With this factor the answers are right about as often as the confidence says, where without it they are more so.
    private const double Overshoot = 1.3;

    // No calibration shows that one ask in a thousand is wrong, and no single window may decide.
    private const double MostAskGain = 1.6;

    // A bar that never moves teaches nobody, so the probabilities lean a little even without shown control.
    private const double LeastProbabilityGain = 0.5, MostProbabilityGain = 4;

    public static ControlDesign AddTo(ControlDesign control, ModelDesign model, IReadOnlyList<Replay> heldOut)
    {
        int spread = Q16.Of(model.Classes[0].Spread);
        double[][][] trials = [.. heldOut.SelectMany(replay => replay.Cues.Where(cue => replay.Holds(cue, model.Interval))
            .Select(cue => Leads(replay, cue, TaskSeconds(cue, model), spread))).Where(leads => leads[0].Length > 0)];
        double[] sums = [.. trials.SelectMany(trial => trial.Select(leads => leads.Sum()))];
        if (trials.Length < 2 || !(sums.Variance() > 0))
        {
            return control with { ProbabilityGain = LeastProbabilityGain };
        }

        double mean = sums.Mean();
        double squaredError = trials.Select(trial => trial.Average(leads => leads.Sum())).Variance() / trials.Length;
        double belief = mean > 0 ? Math.Max(0, 1 - (Doubt * squaredError / (mean * mean))) : 0;
        double[] smoothed = [.. trials.SelectMany(trial => trial.SelectMany(Smoothed))];
        return control with
        {
            AskGain = Math.Min(MostAskGain, Overshoot * belief * 2 * mean / sums.Variance()),
            AskWindows = (int)trials.Select(trial => (double)trial[0].Length).Median(),
            ProbabilityGain = Math.Clamp(
                belief * 2 * smoothed.Mean() / (smoothed.Variance() + 1e-9), LeastProbabilityGain, MostProbabilityGain),
        };
    }

    /// <summary>How long the wearer kept the task up, within what an ask may last.</summary>
    public static double TaskSeconds(TimedCue cue, ModelDesign model) => Math.Clamp(
        cue.Duration > 0 ? Math.Clamp(cue.Duration, model.Interval.End, model.Interval.End + 1) : model.Interval.End,
        AskValue.LeastMilliseconds / 1000.0,
        AskValue.MostMilliseconds / 1000.0);

    // For each other class, the true one's lead over it in each window that an ask would count.
    private static double[][] Leads(Replay replay, TimedCue cue, double seconds, int spread)
    {
        int first = replay.IndexAt(cue.Onset + (OpenAsk.FirstWindowMilliseconds / 1000.0));
        DecisionRow[] rows = [.. replay.Decisions.Skip(first).Take(replay.IndexAt(cue.Onset + seconds + 1e-5) - first)
            .Where(row => row.Valid && !row.CatchingUp)];
        return [.. Enumerable.Range(0, replay.Classes).Where(other => other != cue.Label).Select(other => Array.ConvertAll(
            rows, row =>
                Q16.Value(Softmax.Limited(row.Scores[cue.Label], spread) - Softmax.Limited(row.Scores[other], spread))))];
    }

    private static IEnumerable<double> Smoothed(double[] leads)
    {
        double mean = 0;
        return leads.Select(lead => mean += (lead - mean) / SmoothProbability.ScoreHops);
    }
}
