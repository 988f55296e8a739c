using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Comparison;

/// <summary>How well some trials were told apart. An undecided trial counts half toward each answer.</summary>
/// <param name="Kappa">Cohen's: 0 is what the answers' own frequencies earn by chance.</param>
/// <param name="Auc">The chance that a trial of the second class outscores one of the first. It ignores the bias.</param>
/// <param name="Bits">For each decision of a trial, as over a symmetric channel; 0 below chance.</param>
internal sealed record Performance(double Accuracy, double Kappa, double Auc, double Bits)
{
    /// <param name="trials">Both classes must occur.</param>
    public static Performance Of(IReadOnlyList<TrialScore> trials)
    {
        double accuracy = trials.Average(trial => trial.Credit);
        double second = trials.Count(trial => trial.Cue.Label == 1), first = trials.Count - second;
        double saidSecond = trials.Average(trial => trial.Cue.Label == 1 ? trial.Credit : 1 - trial.Credit);
        double chance = ((saidSecond * second) + ((1 - saidSecond) * first)) / trials.Count;
        double rankSum = trials.Select(trial => trial.Score ?? 0).Ranks().Where((_, i) => trials[i].Cue.Label == 1).Sum();
        return new Performance(
            accuracy,
            (accuracy - chance) / (1 - chance),
            (rankSum - (second * (second + 1) / 2)) / (first * second),
            accuracy > 0.5 ? 1 - Parzen.Entropy(accuracy) : 0);
    }

    public static Performance? Mean(IReadOnlyCollection<Performance> all) => all.Count == 0 ? null : new(
        all.Average(one => one.Accuracy),
        all.Average(one => one.Kappa),
        all.Average(one => one.Auc),
        all.Average(one => one.Bits));
}
