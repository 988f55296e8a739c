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
}
