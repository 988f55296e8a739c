namespace EdgeBci;

/// <summary>An updated model, and how the old one did on the new trials.</summary>
public sealed class UpdateResult
{
    internal UpdateResult(Training.Updating.UpdateResult result)
    {
        Model = new Model(result.Files);
        (Trials, AccuracyBefore) = (result.Days.Sum(day => day.Trials.Sum()), result.Before.Accuracy);
        Warnings = PropertyNames.InUpdate.Say(result.Warnings);
    }

    /// <summary>The new model. It may be updated again, or saved over the old one.</summary>
    public Model Model { get; }

    /// <summary>How many new trials it learned from: none if it had seen every recording.</summary>
    public int Trials { get; }

    /// <summary>The share of the new trials that were right before the model learned from them; null if none was new.</summary>
    public double? AccuracyBefore { get; }

    /// <summary>Doubts about the day, such as swapped leads, fit to show to a user.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
