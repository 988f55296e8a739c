using EdgeBci.Models.Images;

namespace EdgeBci.Training.Evaluation;

/// <summary>A trial's mean valid score, or null if it had none.</summary>
internal readonly record struct TrialScore(TimedCue Cue, double? Score)
{
    /// <summary>1 if the sign is right, 0 if it is wrong, and a half if the trial is undecided.</summary>
    public double Credit => Score is not { } score ? 0.5 : (score > 0) == (Cue.Label == 1) ? 1 : 0;
}

/// <summary>The answers to a session's cues.</summary>
/// <param name="PastTheEnd">Trials that run past the end of their file: the only ones that are left out.</param>
internal sealed record TrialScores(IReadOnlyList<TrialScore> Trials, int PastTheEnd)
{
    private const double Tolerance = 1e-6;

    public int Undecided => Trials.Count(trial => trial.Score == null);

    /// <summary>Null without trials.</summary>
    public double? Accuracy => Trials.Count == 0 ? null : Trials.Average(trial => trial.Credit);

    /// <summary>A trial's answer is the mean of the valid scores whose windows lie inside its interval.</summary>
    public static TrialScores Of(Replay replay, (double Start, double End) interval)
    {
        List<TrialScore> trials = [];
        foreach (TimedCue cue in replay.Cues.Where(cue => cue.Onset + interval.End <= replay.EndOfRunAt(cue.Onset) + Tolerance))
        {
            long sum = 0;
            int valid = 0;
            int end = replay.IndexAt(cue.Onset + interval.End + (2 * Tolerance));
            for (int i = replay.IndexAt(cue.Onset + interval.Start + replay.WindowSeconds); i < end; i++)
            {
                DecisionRow decision = replay.Decisions[i];
                sum += decision.Score;
                valid += decision.Valid ? 1 : 0;
            }

            trials.Add(new TrialScore(cue, valid == 0 ? null : Q16.Value(sum) / valid));
        }

        return new TrialScores(trials, replay.Cues.Count - trials.Count);
    }
}
