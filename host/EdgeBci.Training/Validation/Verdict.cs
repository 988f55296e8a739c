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
/// What cross-validation says of a calibration. Accuracies run from 0 to 1, and an undecided trial counts as a guess.
/// </summary>
/// <param name="BalancedAccuracy">The mean of the classes' accuracies, so that guessing the commoner earns nothing.</param>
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

    public int Classes { get; private init; } = 2;

    /// <summary>What the model is good for, once its thresholds are set.</summary>
    public WaysOfControl? Ways { get; init; }

    /// <summary>Whether the filters were fitted elsewhere, so that no fold could keep its trials from them.</summary>
    public bool FiltersGiven { get; init; }

    /// <summary>Good is halfway from chance to perfect, or better.</summary>
    public Grade Grade =>
        BalancedAccuracy <= ChanceLimit ? Grade.None : BalancedAccuracy < FromChance(GoodAccuracy) ? Grade.Weak : Grade.Good;

    /// <summary>"good", "weak" or "none".</summary>
    public string Name => Grade.ToString().ToLowerInvariant();

    /// <summary>Whether more trials are likely to give a better model: they are few, and leave both hope and room.</summary>
    public bool MoreTrialsHelp => WantsMoreTrials || (Grade == Grade.Good && Blocks < EnoughTrials && HasRoom);

    /// <summary>That, with its reason.</summary>
    public string MoreTrialsSentence =>
        MoreTrialsHelp ? $"More trials are likely to help, up to about {EnoughTrials} in all."
        : "More trials are unlikely to help much: " + (
            !HasRoom ? "nearly all are right already."
            : Blocks >= EnoughTrials ? "there are enough for one day."
            : "these already speak against useful control.");

    /// <summary>Whether more trials are likelier to help than another task is.</summary>
    public bool WantsMoreTrials => Grade != Grade.Good && Blocks < EnoughTrials && Interval.High >= FromChance(0.7);

    /// <summary>The verdict and what to do next, in plain words.</summary>
    public string Sentence => FiltersGiven
        ? $"{Finding} Filters fitted elsewhere may have seen the held-out trials, which would flatter these figures: "
            + "test the model on another recording."
        : Finding;

    private string Finding
    {
        get
        {
            string figure = Invariant($"{100 * BalancedAccuracy:0.0}%");
            figure += Math.Abs(BalancedAccuracy - Accuracy) < 0.0005 ? ""
                : $" ({(Classes == 2 ? "both" : "all")} classes counted alike)";
            string limit = Invariant($"the {100 * ChanceLimit:0.0}% that luck can reach with {Trials} trials");
            limit += Blocks < Trials ? $" from {Blocks} blocks" : "";
            string next = WantsMoreTrials
                ? "Record more runs and train on all of them."
                : "Check the electrodes over the motor cortex and the cues' timing, or try another pair of movements.";
            return Grade switch
            {
                Grade.Good => $"Good control: {figure} is above {limit}. {Ways?.Sentence ?? "Use this model."}",
                Grade.Weak => $"Weak control: {figure} is above {limit}, but expect many errors. "
                    + (Ways is null ? next : $"{Ways.Sentence} {next}"),
                _ => $"No control shown: {figure} is not above {limit}. {next}",
            };
        }
    }

    private bool HasRoom => BalancedAccuracy < FromChance(0.95);

    /// <param name="trials">Each one's label, and its credit. Every class must occur.</param>
    /// <param name="blocks">A number for each trial, which those cut from one block share.</param>
    public static Verdict Of(IReadOnlyList<(int Label, double Credit)> trials, IEnumerable<int>? blocks = null)
    {
        var classes = trials.GroupBy(trial => trial.Label, trial => trial.Credit).ToArray();
        double balanced = classes.Average(credits => credits.Average());
        double chance = 1.0 / Math.Max(2, classes.Length);
        double independent = 1 / (chance * chance) / classes.Sum(credits => 1.0 / credits.Count())
            / VarianceInflation / BlockEffect(trials, blocks, chance);

        // Jeffreys' interval, which takes a count that is not whole. The limit is where its one-sided form leaves chance.
        (double, double) Shape(double accuracy) => ((accuracy * independent) + 0.5, ((1 - accuracy) * independent) + 0.5);
        double Doubt(double accuracy) => Shape(accuracy) is var (a, b) ? Beta.CDF(a, b, chance) - FalseAlarms : 0;
        var (right, wrong) = Shape(balanced);
        return new Verdict(
            trials.Count,
            trials.Average(trial => trial.Credit),
            balanced,
            Doubt(1) >= 0 ? 1 : FindRoots.OfFunction(Doubt, chance, 1),
            (Math.Min(balanced, Beta.InvCDF(right, wrong, 0.025)), Math.Max(balanced, Beta.InvCDF(right, wrong, 0.975))))
        {
            Blocks = blocks?.Distinct().Count() ?? trials.Count,
            Classes = Math.Max(2, classes.Length),
        };
    }

    /// <summary>The accuracy that is as far from chance toward perfect as this one is with two classes.</summary>
    public static double FromChance(double ofTwo, int classes) => 1 - (2 * (1 - ofTwo) * (classes - 1) / classes);

    private double FromChance(double ofTwo) => FromChance(ofTwo, Classes);

    // A drift can make a whole block right or wrong. This is the variance when blocks flip together, over that when trials do.
    private static double BlockEffect(IReadOnlyList<(int Label, double Credit)> trials, IEnumerable<int>? blocks, double chance)
    {
        double alone = trials.Sum(trial => Math.Pow(trial.Credit - chance, 2));
        double together = blocks?.Zip(trials).GroupBy(pair => pair.First, pair => pair.Second.Credit - chance)
            .Sum(block => Math.Pow(block.Sum(), 2)) ?? alone;
        return together > alone ? together / alone : 1;
    }
}
