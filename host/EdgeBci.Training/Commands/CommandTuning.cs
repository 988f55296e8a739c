using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Commands;

/// <summary>Format 1's commands. Its budget counts over the whole of a cued session.</summary>
internal sealed class CommandTuning : Tuning
{
    private const double MemorySeconds = 2;
    private const double RefractorySeconds = 3.75;

    // No single window counts as more than this many standard deviations, so that only a lasting lead gives a command.
    private const double InputLimit = 0.6;

    // A budget is a ceiling, and a calibration holds few false commands to set it by.
    private const double ShareOfBudget = 0.75;

    private const int CurvePoints = 60;

    private readonly IReadOnlyList<Replay> _heldOut;
    private readonly (double, double) _interval;

    /// <param name="heldOut">Each fold's replay of its held-out signal.</param>
    public CommandTuning(ModelDesign model, IReadOnlyList<Replay> heldOut, double budget, double? refractorySeconds = null)
    {
        (_heldOut, _interval) = (heldOut, model.Interval);
        double hop = model.Schedule.HopSeconds;
        double taskShare = model.Task is null ? 0 : TaskShare(heldOut, model);
        Design = new CommandDesign(
            RestClass.OnlyCommand(model.ClassNames), (int)((refractorySeconds ?? RefractorySeconds) / hop), hop / MemorySeconds,
            Math.Sqrt(1 - (taskShare * taskShare)), taskShare, InputLimit, budget, []);
        OperatingPoint[] curve = [.. Enumerable.Range(1, CurvePoints).Reverse()
            .Select(step => 2 * InputLimit * step / CurvePoints).Select(level => new OperatingPoint(level, At(level)))];
        Design = Design with { Thresholds = [.. BudgetsWith(budget).Select(each => (each, ThresholdFor(each, curve)))] };
        Curve = curve;
    }

    public CommandDesign Design { get; }

    public override double Budget => Design.FalsePerMinute;

    public override IReadOnlyList<(double FalsePerMinute, double Threshold)> Thresholds => Design.Thresholds;

    public override IReadOnlyList<OperatingPoint> Curve { get; }

    public override CommandScores At(double threshold) => Play(Design, threshold, _heldOut, _interval);

    public override ModelDesign ApplyTo(ModelDesign model) => model with { Commands = Design };

    // A Gaussian process crosses a level t at a rate that falls as exp(-t^2) (Rice's formula). Fitting that line is steadier than
    // counting the few false commands near the budget.
    private static double ThresholdFor(double budget, OperatingPoint[] curve)
    {
        double aim = ShareOfBudget * budget;
        double counted = curve.TakeWhile(point => point.Scores.FalsePerMinute <= aim).LastOrDefault(curve[0]).Threshold;
        OperatingPoint[] tail =
            [.. curve.TakeWhile(point => point.Scores.FalsePerMinute <= 5).Where(point => point.Scores.False > 1)];
        if (tail.Length < 3)
        {
            return counted;
        }

        (double intercept, double slope) = Fit.Line(
            [.. tail.Select(point => Math.Log(point.Scores.FalsePerMinute))],
            [.. tail.Select(point => point.Threshold * point.Threshold)]);
        double fitted = Math.Sqrt(Math.Max(0, intercept + (slope * Math.Log(aim))));
        return !(slope < 0) || fitted == 0 ? counted : fitted;
    }

    // For Gaussian read-outs, the log-likelihood of a class against rest weighs each by its own shift over its variance.
    private static double TaskShare(IReadOnlyList<Replay> heldOut, ModelDesign model)
    {
        List<double> side = [], task = [], rest = [];
        foreach (Replay replay in heldOut)
        {
            int next = 0;
            foreach (TimedCue cue in replay.Cues)
            {
                (double start, double end) = CommandScores.TaskPeriod(cue, model.Interval);
                IEnumerable<DecisionRow> Valid(int from, int to) =>
                    replay.Decisions.Skip(from).Take(to - from).Where(row => row.Valid);
                DecisionRow[] own =
                    [.. Valid(replay.IndexAt(start + replay.WindowSeconds), replay.IndexAt(cue.Onset + model.Interval.End))];
                side.AddRange(own.Select(row => Q16.Value(row.Score) * ((2 * cue.Label) - 1)));
                task.AddRange(own.Select(row => Q16.Value(row.TaskScore)));
                rest.AddRange(Valid(next, replay.IndexAt(start)).Select(row => Q16.Value(row.TaskScore)));
                next = replay.IndexAt(end);
            }
        }

        // The score counts for more, since it must also pick the right side. Neither read-out is ever left out altogether.
        const double Floor = 0.1;
        double taskShift = Math.Max(0, task.Mean() - rest.Mean()) + Floor, sideShift = 2.5 * (Math.Max(0, side.Mean()) + Floor);
        return double.IsFinite(taskShift + sideShift) ? taskShift / double.Hypot(taskShift, sideShift) : 0;
    }

    public static CommandScores Play(
        CommandDesign design, double threshold, IReadOnlyList<Replay> replays, (double, double) interval)
    {
        CommandSettings settings = Format1Image.ToSettings(design with { Thresholds = [(design.FalsePerMinute, threshold)] });
        var decision = new Decision(0);
        return CommandScores.Sum([.. replays.Select(replay =>
        {
            var logic = new CommandLogic(settings);
            List<(double, int)> commands = [];
            foreach (DecisionRow row in replay.Decisions)
            {
                logic.Step(decision, row.Restore(decision));
                if (decision.Command != Decision.NoCommand)
                {
                    commands.Add((row.Time, decision.Command));
                }
            }

            return CommandScores.Of(commands, replay, interval, 1 - design.OnlyClass ?? Decision.NoCommand);
        })]);
    }
}
