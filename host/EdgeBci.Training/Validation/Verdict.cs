using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace EdgeBci.Training.Validation;

internal enum Grade
{
    None,
    Weak,
    Good,
}

/// <summary>
/// What cross-validation says of a calibration. Accuracies run from 0 to 1, and an undecided trial is half right.
/// </summary>
/// <param name="BalancedAccuracy">The mean of the two classes' accuracies, so that guessing the commoner earns nothing.</param>
/// <param name="ChanceLimit">The balanced accuracy that guessing beats one time in twenty, with this many trials.</param>
/// <param name="Interval">The 95% interval of the balanced accuracy.</param>
internal sealed record Verdict(
    int Trials, double Accuracy, double BalancedAccuracy, double ChanceLimit, (double Low, double High) Interval)
{
    public const double GoodAccuracy = 0.75;

    // In cross-validation each trial also trains the models that score the others, so errors come together. For the sign of
    // a linear score the variance under chance is up to 1 + 2/pi times the binomial's.
    private const double VarianceInflation = 1 + (2 / Math.PI);
    private const double FalseAlarms = 0.05;
    private const int EnoughTrials = 80;

    /// <summary>As many as the trials, unless those were cut from longer blocks.</summary>
    public int Blocks { get; private init; } = Trials;

    public Grade Grade =>
        BalancedAccuracy <= ChanceLimit ? Grade.None : BalancedAccuracy < GoodAccuracy ? Grade.Weak : Grade.Good;

    /// <summary>"good", "weak" or "none".</summary>
    public string Name => Grade.ToString().ToLowerInvariant();

    /// <summary>Whether more trials are likelier to help than another task is.</summary>
    public bool WantsMoreTrials => Grade != Grade.Good && Blocks < EnoughTrials && Interval.High >= 0.7;

    /// <summary>The verdict and what to do next, in plain words.</summary>
    public string Sentence
    {
        get
        {
            string figure = Invariant($"{100 * BalancedAccuracy:0.0}%");
            figure += Math.Abs(BalancedAccuracy - Accuracy) < 0.0005 ? "" : " (both classes counted alike)";
            string limit = Invariant($"the {100 * ChanceLimit:0.0}% that luck can reach with {Trials} trials");
            limit += Blocks < Trials ? $" from {Blocks} blocks" : "";
            string next = WantsMoreTrials
                ? "Record more runs and train on all of them."
                : "Check the electrodes over the motor cortex and the cues' timing, or try another pair of movements.";
            return Grade switch
            {
                Grade.Good => $"Good control: {figure} is above {limit}. Use this model.",
                Grade.Weak => $"Weak control: {figure} is above {limit}, but expect many errors. {next}",
                _ => $"No control shown: {figure} is not above {limit}. {next}",
            };
        }
    }

    /// <param name="trials">Each one's label, and 1, 0.5 or 0 for right, undecided or wrong. Both labels must occur.</param>
    /// <param name="blocks">A number for each trial, which those cut from one block share.</param>
    public static Verdict Of(IReadOnlyList<(int Label, double Credit)> trials, IEnumerable<int>? blocks = null)
    {
        var classes = trials.GroupBy(trial => trial.Label, trial => trial.Credit).ToArray();
        double balanced = classes.Average(credits => credits.Average());
        double independent = 4 / classes.Sum(credits => 1.0 / credits.Count()) / VarianceInflation / BlockEffect(trials, blocks);

        // Jeffreys' interval, which takes a count that is not whole. The limit is where its one-sided form leaves one half.
        (double, double) Shape(double accuracy) => ((accuracy * independent) + 0.5, ((1 - accuracy) * independent) + 0.5);
        double Doubt(double accuracy) => Shape(accuracy) is var (a, b) ? Beta.CDF(a, b, 0.5) - FalseAlarms : 0;
        var (right, wrong) = Shape(balanced);
        return new Verdict(
            trials.Count,
            trials.Average(trial => trial.Credit),
            balanced,
            Doubt(1) >= 0 ? 1 : FindRoots.OfFunction(Doubt, 0.5, 1),
            (Math.Min(balanced, Beta.InvCDF(right, wrong, 0.025)), Math.Max(balanced, Beta.InvCDF(right, wrong, 0.975))))
        {
            Blocks = blocks?.Distinct().Count() ?? trials.Count,
        };
    }

    // A drift can make a whole block right or wrong. This is the variance when blocks flip together, over that when trials do.
    private static double BlockEffect(IReadOnlyList<(int Label, double Credit)> trials, IEnumerable<int>? blocks)
    {
        double alone = trials.Sum(trial => Math.Pow(trial.Credit - 0.5, 2));
        double together = blocks?.Zip(trials).GroupBy(pair => pair.First, pair => pair.Second.Credit - 0.5)
            .Sum(block => Math.Pow(block.Sum(), 2)) ?? alone;
        return together > alone ? together / alone : 1;
    }
}
