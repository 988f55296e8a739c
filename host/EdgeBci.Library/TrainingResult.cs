using EdgeBci.Training.Validation;

namespace EdgeBci;

/// <summary>A trained model, and what cross-validation says of it.</summary>
public sealed class TrainingResult
{
    internal TrainingResult(Training.TrainingResult result)
    {
        Model = new Model(result.Files);
        Verdict = result.Verdict.Grade switch
        {
            Grade.Good => Verdict.Good,
            Grade.Weak => Verdict.Weak,
            _ => Verdict.None,
        };
        (Advice, Trials, Accuracy, ChanceLimit) =
            (result.Verdict.Sentence, result.Verdict.Trials, result.Verdict.Accuracy, result.Verdict.ChanceLimit);
        MoreTrialsHelp = result.Verdict.MoreTrialsHelp;
        Warnings = PropertyNames.Usual.Say(result.Warnings);
    }

    /// <summary>Fitted to the whole calibration. There is one whatever the verdict.</summary>
    public Model Model { get; }

    /// <summary>Whether the model is worth using.</summary>
    public Verdict Verdict { get; }

    /// <summary>The verdict and what to do next, in plain words.</summary>
    public string Advice { get; }

    /// <summary>Whether more trials are likely to give a better model.</summary>
    public bool MoreTrialsHelp { get; }

    /// <summary>How many trials were scored.</summary>
    public int Trials { get; }

    /// <summary>The share of held-out trials that were right, from 0 to 1.</summary>
    public double Accuracy { get; }

    /// <summary>The accuracy that guessing beats one time in twenty, with this many trials.</summary>
    public double ChanceLimit { get; }

    /// <summary>Doubts about the calibration, fit to show to a user.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
