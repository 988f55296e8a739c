using EdgeBci.Models.Design;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Validation;

/// <summary>Finds why a model that tells the classes apart may still give poor commands.</summary>
internal static class CommandReview
{
    // Of the held-out signal. Tasks of 4 s leave a tenth with 1 s between them, and a quarter with 2 s.
    private const double LeastRestShare = 0.15;

    // Hit rates: one that earns a warning, and one that makes a larger budget worth naming.
    private const double FewHits = 0.1;
    private const double UsefulHits = 0.3;

    public static IEnumerable<Problem> Warnings(ModelDesign model, CommandTuning tuning, CrossValidation validation)
    {
        Replay[] heldOut = [.. validation.Folds.Select(fold => fold.Replay)];
        double rest = heldOut.Sum(replay => RestSeconds(replay, model)) / heldOut.Sum(replay => replay.Seconds);
        if (rest < LeastRestShare)
        {
            yield return new Problem(
                $"The command thresholds saw next to no rest: {100 * rest:0}% of the held-out signal lies outside the task "
                + $"periods. At rest, expect far more false commands than the budget.",
                $"Calibrate with 3 s or more of rest after each task. If the cues' durations include the rest, give the tasks' "
                + $"own with {Setting.Events}.");
        }

        // Short cues also lose hits, and no budget mends that.
        if (CommandScores.ShortCueWarning([.. heldOut.SelectMany(replay => replay.Cues)], model.Interval) is { } shortCues)
        {
            yield return shortCues;
        }
        else if (validation.Verdict.Grade != Grade.None && tuning.HeldOut.HitRate < FewHits)
        {
            yield return new Problem(
                $"The model tells the classes apart, but hit only {100 * tuning.HeldOut.HitRate:0}% of the held-out trials at "
                + $"{Setting.FalsePerMinute.To(tuning.Design.FalsePerMinute)}.",
                Remedy(model, tuning.Design, heldOut));
        }
    }

    private static double RestSeconds(Replay replay, ModelDesign model)
    {
        int? only = RestClass.OnlyCommand(model.ClassNames);
        double rest = 0, busyUntil = 0;
        foreach (TimedCue cue in replay.Cues.Where(cue => only is null || cue.Label == only))
        {
            (double start, double end) = CommandScores.TaskPeriod(cue, model.Interval);
            rest += Math.Max(0, start - busyUntil);
            busyUntil = Math.Max(busyUntil, end);
        }

        return rest + Math.Max(0, replay.Seconds - busyUntil);
    }

    private static Phrase Remedy(ModelDesign model, CommandDesign design, Replay[] heldOut)
    {
        var larger = design.Thresholds.Where(each => each.FalsePerMinute > design.FalsePerMinute);
        foreach ((double budget, double threshold) in larger)
        {
            if (CommandTuning.Play(design, threshold, heldOut, model.Interval).HitRate is >= UsefulHits and var hits)
            {
                return $"Allow more false commands: {Setting.FalsePerMinute.To(budget)} hit {100 * hits:0}%.";
            }
        }

        return "Raise that budget, or record more runs and train on all of them.";
    }
}
