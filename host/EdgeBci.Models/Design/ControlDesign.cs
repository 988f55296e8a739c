namespace EdgeBci.Models.Design;

/// <summary>How format 2 turns scores into commands, answers and probabilities.</summary>
internal sealed record ControlDesign
{
    public const double UsualConfidence = 0.9;

    /// <summary>Hops after a command in which no other comes.</summary>
    public int RefractoryHops { get; init; }

    /// <summary>Hops for which the evidence must stay at the threshold before a command.</summary>
    public int DwellHops { get; init; }

    /// <summary>The lead of a class at which a hop counts in full, and what it then adds to the evidence.</summary>
    public (double Limit, double Weight) Lead { get; init; } = (1, 1);

    /// <summary>The same for task against rest.</summary>
    public (double Limit, double Weight) Task { get; init; } = (1, 0);

    /// <summary>The budget that the model starts with, in false commands a minute of rest.</summary>
    public double FalsePerMinute { get; init; }

    /// <summary>By rising budget.</summary>
    public IReadOnlyList<(double FalsePerMinute, double Threshold)> Thresholds { get; init; } = [];

    /// <summary>Log-odds for each unit of an ask's summed scores. At zero, the model abstains.</summary>
    public double AskGain { get; init; }

    /// <summary>The windows over which that gain was measured.</summary>
    public int AskWindows { get; init; } = 1;

    /// <summary>Log-odds for each unit of the smoothed score.</summary>
    public double ProbabilityGain { get; init; }

    /// <summary>The confidence of an ask that names none.</summary>
    public double Confidence { get; init; } = UsualConfidence;
}
