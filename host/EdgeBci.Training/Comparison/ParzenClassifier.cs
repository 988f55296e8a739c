using EdgeBci.Models.Design;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Comparison;

/// <summary>Scores a trial's mean features with <see cref="Parzen"/>. Each class stands against the others.</summary>
internal sealed class ParzenClassifier
{
    private readonly int[] _places;
    private readonly Parzen[] _byClass;

    /// <param name="features">All the model's features, for each trial of the calibration.</param>
    public ParzenClassifier(ModelDesign design, IReadOnlyList<double[]> features, IReadOnlyList<int> labels)
    {
        _places = FilterRole.ClassFeatures(design);
        double[][] own = [.. features.Select(trial => Lda.Pick(trial, _places))];
        _byClass = [.. design.ClassNames.Select((_, k) => new Parzen(own, [.. labels.Select(label => label == k ? 1 : 0)]))];
    }

    /// <param name="features">Null for a trial with no sound window.</param>
    public TrialScore Score(TimedCue cue, double[]? features)
    {
        double[]? odds = features is null ? null : [.. _byClass.Select(parzen => parzen.Score(Lda.Pick(features, _places)))];
        var trial = new TrialScore(cue, odds?[1]) { Classes = _byClass.Length };
        return odds is { Length: > 2 } ? trial.With(odds) : trial;
    }
}
