using EdgeBci.Training.Updating;

namespace EdgeBci;

/// <summary>How to update a model. What is null stays as the model has it.</summary>
public sealed class UpdateOptions
{
    /// <summary>The model's classes, each with its markers' code in the new recordings.</summary>
    public IReadOnlyList<(string Name, string Code)>? Classes { get; init; }

    /// <summary>The name that the new model carries. An empty one takes the name away.</summary>
    public string? Wearer { get; init; }

    /// <summary>The part of a trial that counts, in seconds after its cue.</summary>
    public (double Start, double End)? Interval { get; init; }

    internal UpdateSettings Checked() => new(Arguments.Classes(Classes), Wearer, Arguments.Interval(Interval));
}
