using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Comparison;

/// <summary>How well some trials were told apart. An undecided trial counts alike toward each answer.</summary>
/// <param name="Kappa">Cohen's: 0 is what the answers' own frequencies earn by chance.</param>
/// <param name="Auc">
/// The chance that a trial of a class outscores one of another on that class's score, as a mean over classes. It ignores bias.
/// </param>
/// <param name="Bits">For each decision of a trial, as over a symmetric channel; 0 below chance.</param>
/// <param name="Chance">The accuracy of guessing.</param>
internal sealed record Performance(double Accuracy, double Kappa, double Auc, double Bits, double Chance)
{
    /// <param name="trials">At least two classes must occur.</param>
    public static Performance Of(IReadOnlyList<TrialScore> trials)
    {
        int classes = trials[0].Classes;
        int[] cued = [.. trials.Select(trial => trial.Cue.Label).Distinct()];
        double accuracy = trials.Average(trial => trial.Credit);
        double agreement = cued.Sum(label => trials.Average(trial => trial.Cue.Label == label ? 1.0 : 0)
            * trials.Average(trial => trial.Answer is null ? 1.0 / classes : trial.Answer == label ? 1 : 0));
        return new Performance(
            accuracy,
            (accuracy - agreement) / (1 - agreement),
            cued.Average(label => AucOf(trials, label)),
            CommandScores.BitsAChoice(accuracy, classes),
            1.0 / classes);
    }

    public static Performance? Mean(IReadOnlyCollection<Performance> all) => all.Count == 0 ? null : new(
        all.Average(one => one.Accuracy),
        all.Average(one => one.Kappa),
        all.Average(one => one.Auc),
        all.Average(one => one.Bits),
        all.Average(one => one.Chance));

    // Mann and Whitney's U, over the number of pairs.
    private static double AucOf(IReadOnlyList<TrialScore> trials, int label)
    {
        double own = trials.Count(trial => trial.Cue.Label == label);
        double ranks =
            trials.Select(trial => trial.Toward(label) ?? 0).Ranks().Where((_, i) => trials[i].Cue.Label == label).Sum();
        return (ranks - (own * (own + 1) / 2)) / (own * (trials.Count - own));
    }
}
