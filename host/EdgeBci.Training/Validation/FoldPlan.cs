using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;

namespace EdgeBci.Training.Validation;

/// <summary>One split of a calibration. No sample is on both sides.</summary>
internal sealed record Split(CalibrationPart Training, IReadOnlyList<Stretch> HeldOut, IReadOnlyList<CuedTrial> Trials);

/// <summary>
/// Cuts a calibration into folds that are contiguous in time, since neighbouring trials share more than their class.
/// </summary>
/// <param name="Unit">What is kept together: "run", "block" or "trial".</param>
internal sealed record FoldPlan(string Unit, IReadOnlyList<Split> Splits)
{
    private const int UsualFolds = 5;
    private const int FewestRuns = 3;
    private const int MostRunsAlone = 6;
    private const int FewestToFit = 3;

    // A held-out piece starts early enough for the filters to settle, and runs on to the end of the last task period.
    private const double LeadSeconds = 1;
    private const double TailSeconds = 1;

    public string Description => $"{Splits.Count} folds " + (Unit == "run" ? "by run" : $"of contiguous {Unit}s");

    /// <param name="folds">By default one a run where there are three to six runs, and otherwise five.</param>
    /// <exception cref="InputException">Every way to cut it leaves some fold without a class to learn from.</exception>
    public static FoldPlan For(Calibration calibration, int? folds = null) => Try(calibration, folds) ?? throw new InputException(
        $"The calibration cannot be cross-validated: whichever {UnitOf(calibration)}s are held out, too few trials of a class "
        + $"are left to learn from. Record more {UnitOf(calibration)}s of each class, and alternate the classes.");

    public static FoldPlan? Try(Calibration calibration, int? folds)
    {
        CuedTrial[][] runs = Groups(calibration.Trials, (a, b) => a.Run == b.Run);
        CuedTrial[][] blocks = Groups(calibration.Trials, (a, b) => a.Run == b.Run && a.Cue.Block == b.Cue.Block);
        string unit = UnitOf(calibration);
        List<(string Unit, CuedTrial[][] Groups, int Folds)> ways = [(unit, blocks, folds ?? UsualFolds), (unit, blocks, 10)];
        if (runs.Length >= (folds ?? FewestRuns))
        {
            ways.Insert(0, ("run", runs, folds ?? (runs.Length <= MostRunsAlone ? runs.Length : UsualFolds)));
        }

        return ways
            .Select(way => new FoldPlan(way.Unit, [.. Deal(way.Groups, way.Folds).Select(own => Hold(calibration, own))]))
            .FirstOrDefault(plan => plan.Splits.All(split => CanFit(split.Training)));
    }

    private static string UnitOf(Calibration calibration) =>
        calibration.Trials.DistinctBy(trial => (trial.Run, trial.Cue.Block)).Count() < calibration.Trials.Count
            ? "block"
            : "trial";

    private static bool CanFit(CalibrationPart part) => part.Calibration.Session.Classes.Count
        == part.Trials.CountBy(trial => trial.Label).Count(trials => trials.Value >= FewestToFit);

    private static CuedTrial[][] Groups(IReadOnlyList<CuedTrial> trials, Func<CuedTrial, CuedTrial, bool> together)
    {
        int group = 0;
        return [.. trials.Select((trial, i) => (trial, Key: i > 0 && together(trials[i - 1], trial) ? group : ++group))
            .GroupBy(found => found.Key, found => found.trial, (_, members) => members.ToArray())];
    }

    private static IEnumerable<CuedTrial[]> Deal(CuedTrial[][] groups, int folds) => groups.Index()
        .GroupBy(group => (long)group.Index * folds / groups.Length, (_, own) => own.SelectMany(group => group.Item).ToArray());

    private static Split Hold(Calibration calibration, CuedTrial[] held)
    {
        List<Stretch> training = [], heldOut = [];
        foreach (Run run in calibration.Session.Runs)
        {
            CuedTrial[] own = [.. held.Where(trial => trial.Run == run)];
            if (own.Length == 0)
            {
                training.Add(new(run, run.Whole));
                continue;
            }

            HopRange piece = Piece([.. calibration.Trials.Where(trial => trial.Run == run)], own, calibration.Interval);
            heldOut.Add(new(run, piece));
            training.AddRange(new(run, new(0, piece.First)), new(run, new(piece.End, run.Whole.End)));
        }

        return new Split(new CalibrationPart(calibration, [.. training.Where(stretch => stretch.Hops.Count > 0)]), heldOut, held);
    }

    // Each trial takes the rest that comes before it.
    private static HopRange Piece(CuedTrial[] all, CuedTrial[] own, Interval interval)
    {
        Run run = own[0].Run;
        int first = Array.IndexOf(all, own[0]), last = first + own.Length - 1;
        double After(int i) =>
            Math.Min(all[i + 1].Cue.Onset, all[i].Cue.Onset + Math.Max(interval.End, all[i].Cue.Duration) + TailSeconds);
        double start = first == 0 ? 0 : Math.Min(After(first - 1), own[0].Cue.Onset + Math.Min(0, interval.Start - LeadSeconds));
        double end = last == all.Length - 1 ? run.Seconds : Math.Max(After(last), own[^1].Cue.Onset + interval.End);
        double hop = run.Schedule.HopSeconds;
        return new HopRange(Math.Max(0, (int)(start / hop)), Math.Min(run.Whole.End, (int)Math.Ceiling(end / hop)));
    }
}
