using EdgeBci.Core;
using EdgeBci.Models.Images;

namespace EdgeBci.Training.Evaluation;

/// <summary>A trial's answer.</summary>
/// <param name="Score">The mean of its valid <see cref="Decision.Score"/>s, or null if it had none.</param>
internal readonly record struct TrialScore(TimedCue Cue, double? Score)
{
    public int Classes { get; init; } = 2;

    /// <summary>The class with the highest mean score, or null if the trial is undecided.</summary>
    public int? Answer { get; init; } = Score is null ? null : Score > 0 ? 1 : 0;

    /// <summary>1 if the answer is right, 0 if it is wrong, and what guessing would earn if the trial is undecided.</summary>
    public double Credit => Answer is not { } answer ? 1.0 / Classes : answer == Cue.Label ? 1 : 0;
}

/// <summary>The answers to a session's cues.</summary>
/// <param name="PastTheEnd">Trials that run past the end of their file: the only ones that are left out.</param>
internal sealed record TrialScores(IReadOnlyList<TrialScore> Trials, int PastTheEnd)
{
    private const double Tolerance = 1e-6;

    public int Undecided => Trials.Count(trial => trial.Score == null);

    /// <summary>Null without trials.</summary>
    public double? Accuracy => Trials.Count == 0 ? null : Trials.Average(trial => trial.Credit);

    /// <summary>A trial's answer comes from the mean of the valid scores whose windows lie inside its interval.</summary>
    public static TrialScores Of(Replay replay, (double Start, double End) interval)
    {
        TrialScore[] trials = [.. replay.Cues.Where(cue => replay.Holds(cue, interval)).Select(cue => Of(replay, interval, cue))];
        return new TrialScores(trials, replay.Cues.Count - trials.Length);
    }

    private static TrialScore Of(Replay replay, (double Start, double End) interval, TimedCue cue)
    {
        int first = replay.IndexAt(cue.Onset + interval.Start + replay.WindowSeconds);
        int end = replay.IndexAt(cue.Onset + interval.End + (2 * Tolerance));
        DecisionRow[] valid =
            [.. Enumerable.Range(first, Math.Max(0, end - first)).Select(i => replay.Decisions[i]).Where(row => row.Valid)];
        var trial = new TrialScore(cue, valid.Length == 0 ? null : Q16.Value(valid.Sum(row => (long)row.Score)) / valid.Length)
        {
            Classes = replay.Classes,
        };
        return replay.Classes == 2 || valid.Length == 0
            ? trial
            : trial with { Answer = Enumerable.Range(0, replay.Classes).MaxBy(k => valid.Sum(row => (long)row.Scores[k])) };
    }
}
