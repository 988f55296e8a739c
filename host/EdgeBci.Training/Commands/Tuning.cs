using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Commands;

/// <summary>What one threshold gave on the held-out signal.</summary>
internal sealed record OperatingPoint(double Threshold, CommandScores Scores);

/// <summary>The settings that turn a model's scores into control, set on signal that the models never saw.</summary>
internal abstract class Tuning
{
    public const double DefaultBudget = 1;

    /// <summary>The false commands a minute that the model starts with.</summary>
    public abstract double Budget { get; }

    /// <summary>By rising budget.</summary>
    public abstract IReadOnlyList<(double FalsePerMinute, double Threshold)> Thresholds { get; }

    /// <summary>Hits against false commands, by falling threshold.</summary>
    public abstract IReadOnlyList<OperatingPoint> Curve { get; }

    /// <summary>The figures at the chosen budget.</summary>
    public CommandScores HeldOut => field ??= At(Thresholds.MinBy(row => Math.Abs(row.FalsePerMinute - Budget)).Threshold);

    /// <summary>Asks as long as the tasks, at the model's own confidence. Null if the format has none.</summary>
    public virtual AskScores? Asks => null;

    /// <summary>The budgets that every model has a threshold for, with one more, in rising order.</summary>
    protected static double[] BudgetsWith(double budget) =>
        [.. ((double[])[0.1, 0.25, 0.5, 1, 2, 4, 8, budget]).DistinctBy(Q16.Of).Order()];

    /// <summary>What the device's own command logic makes of the held-out signal.</summary>
    public abstract CommandScores At(double threshold);

    public abstract ModelDesign ApplyTo(ModelDesign model);
}
