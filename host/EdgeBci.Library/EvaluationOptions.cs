using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;

namespace EdgeBci;

/// <summary>How to score a session. What is null is taken from the model.</summary>
public sealed class EvaluationOptions
{
    /// <summary>The code of each of the model's classes, in these recordings.</summary>
    public IReadOnlyList<(string Name, string Code)>? Classes { get; init; }

    /// <summary>The part of a trial that counts, in seconds after its cue.</summary>
    public (double Start, double End)? Interval { get; init; }

    /// <summary>What the model learns as it runs. By default, all that it can.</summary>
    public Adaptation Adaptation { get; init; }

    /// <summary>A CSV file to write each decision's features to, as <c>edgebci evaluate --features</c> does.</summary>
    public string? FeaturesFile { get; init; }

    /// <summary>A budget of false commands to try in place of the model's.</summary>
    public double? FalseCommandsPerMinute { get; init; }

    /// <summary>If it is set, an ask of so many seconds is given at each cue, and the answers are scored.</summary>
    public double? AskWithin { get; init; }

    /// <summary>The confidence of those asks.</summary>
    public double? Confidence { get; init; }

    internal ReplayControls Controls() => new(
        Arguments.Budget(FalseCommandsPerMinute),
        AskWithin is { } seconds ? new Question(seconds, Confidence).Value
        : Confidence is null ? null
        : throw new InputException($"{nameof(Confidence)} is for asks. Set {nameof(AskWithin)} too."));
}
