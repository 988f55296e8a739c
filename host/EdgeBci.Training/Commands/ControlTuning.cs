using EdgeBci.Core;
using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Commands;

/// <summary>Format 2's commands, asks and probabilities. Its budget counts false commands a minute of plain rest.</summary>
internal sealed class ControlTuning : Tuning
{
    private const double RefractorySeconds = 2;

    // A hop counts in full from this many standard deviations of rest, so the evidence hardly depends on how noisy the day is.
    private const double LimitSpreads = 0.65;

    // The task's part in the evidence. The lead counts for more, since it must also pick the right class.
    private const double TaskWeight = 0.4;

    // The rebound after a movement has passed by then, and shorter pieces are more edge than rest.
    private const double SecondsAfterATask = 2.5, ShortestRestSeconds = 3;

    private const double LeastSpread = 0.05;
    private const int FewestRestRows = 40;
    private const int CurvePoints = 24;

    private readonly ModelDesign _model;
    private readonly IReadOnlyList<Replay> _heldOut;

    /// <param name="heldOut">Each fold's replay of its held-out signal.</param>
    /// <param name="uncued">The model's replays of runs with no cues.</param>
    public ControlTuning(
        ModelDesign model,
        IReadOnlyList<Replay> heldOut,
        IReadOnlyList<Replay> uncued,
        double budget,
        double dwellSeconds = 0,
        double? refractorySeconds = null)
    {
        (_model, _heldOut) = (model, heldOut);
        int Hops(double seconds) => Math.Min(byte.MaxValue, (int)Math.Round(seconds / model.Schedule.HopSeconds));
        Replay[] all = [.. heldOut, .. uncued];
        Matrix<double> covariance = Covariance([.. all.SelectMany(replay => Rest(replay, 0, 0)).Where(row => row.Valid)]);
        int classes = model.ClassNames.Count;

        // The standard deviations at rest of the difference between two classes' scores, and of the task's score.
        double lead = Math.Max(LeastSpread, Math.Sqrt(2 * covariance.Diagonal().Take(classes).Sum() / (classes - 1)));
        double task = Math.Max(LeastSpread, Math.Sqrt(covariance[classes, classes]));
        double taskWeight = model.Task is null ? 0 : TaskWeight;
        Design = new ControlDesign
        {
            RefractoryHops = Hops(refractorySeconds ?? RefractorySeconds),
            DwellHops = Hops(dwellSeconds),
            Lead = (LimitSpreads * lead, Math.Sqrt(1 - (taskWeight * taskWeight))),
            Task = (LimitSpreads * task, taskWeight),
            FalsePerMinute = budget,
        };
        var rest = new RestThresholds(
            model, Design, covariance, [.. all.SelectMany(replay => Rest(replay, SecondsAfterATask, ShortestRestSeconds))]);
        RestMinutes = rest.Minutes;
        double[] budgets = [.. BudgetsWith(budget).Select(each => Math.Min(each, rest.MostRate)).DistinctBy(Q16.Of)];
        Design = Certainty.AddTo(Design, model, heldOut) with
        {
            Thresholds = [.. budgets.Select(each => (each, rest.For(each)))],
        };
    }

    public ControlDesign Design { get; }

    /// <summary>Of the wearer's own plain rest, which the thresholds were scaled by.</summary>
    public double RestMinutes { get; }

    public override double Budget => Design.FalsePerMinute;

    public override IReadOnlyList<(double FalsePerMinute, double Threshold)> Thresholds => Design.Thresholds;

    public override IReadOnlyList<OperatingPoint> Curve => field ??= [.. Enumerable.Range(1, CurvePoints).Reverse()
        .Select(step => Thresholds[0].Threshold * step / CurvePoints).Select(level => new OperatingPoint(level, At(level)))];

    public override AskScores Asks => field ??= Answer((Format2Model)Quantiser.ToModel(ApplyTo(_model)));

    /// <summary>The commands that the device's own logic gives on some decisions.</summary>
    public static List<(double Time, int Class)> Commands(
        ModelDesign model, ControlDesign control, double threshold, IEnumerable<DecisionRow> rows)
    {
        int classes = model.ClassNames.Count, rest = RestClass.Of(model.ClassNames) ?? Decision.NoCommand;
        var detector = new CommandDetector(Format2Image.ToConstants(control), classes, rest) { Threshold = Q16.Of(threshold) };
        var decision = new Decision(0, classes);
        List<(double, int)> commands = [];
        foreach (DecisionRow row in rows)
        {
            detector.Step(decision, row.Restore(decision));
            if (decision.Command != Decision.NoCommand)
            {
                commands.Add((row.Time, decision.Command));
            }
        }

        return commands;
    }

    public override CommandScores At(double threshold) => CommandScores.Sum([.. _heldOut.Select(replay => CommandScores.Of(
        Commands(_model, Design, threshold, replay.Decisions), replay, _model.Interval, replay.Model.RestClass))]);

    public override ModelDesign ApplyTo(ModelDesign model) => model with { Control = Design };

    private Matrix<double> Covariance(DecisionRow[] rest)
    {
        int classes = _model.ClassNames.Count;
        double[][] scores = [.. Enumerable.Range(0, classes + 1)
            .Select(k => Array.ConvertAll(rest, row => Q16.Value(k < classes ? row.Scores[k] : row.TaskScore)))];
        return rest.Length < FewestRestRows
            ? RestThresholds.UsualCovariance(classes)
            : Matrix<double>.Build.Dense(classes + 1, classes + 1, (i, j) => scores[i].Covariance(scores[j]));
    }

    // The decisions from so long after a task period until the next cue, where that leaves at least so long.
    private IEnumerable<DecisionRow> Rest(Replay replay, double after, double shortest)
    {
        double from = 0;
        TimedCue end = new(replay.Seconds + replay.HopSeconds, 0, 0);
        foreach (TimedCue cue in replay.Cues.Where(cue => cue.Label != replay.Model.RestClass).Append(end))
        {
            for (int i = replay.IndexAt(from); i < replay.IndexAt(cue.Onset) && cue.Onset - from >= shortest; i++)
            {
                yield return replay.Decisions[i];
            }

            from = Math.Max(from, CommandScores.TaskPeriod(cue, _model.Interval).End + after);
        }
    }

    private AskScores Answer(Format2Model model)
    {
        double rate = _model.Schedule.Rate;
        var decision = new Decision(0, _model.ClassNames.Count);
        AskOutcome Ask(Replay replay, TimedCue cue)
        {
            var ask = new OpenAsk(model);
            ask.Begin(AskValue.Of((int)(1000 * Certainty.TaskSeconds(cue, _model)), 0), (long)Math.Round(cue.Onset * rate));
            decision.Ask = AskState.Open;
            for (int i = replay.IndexAt(cue.Onset + (1 / rate)); i < replay.Decisions.Count && decision.Ask == AskState.Open; i++)
            {
                decision.Sample = (long)Math.Round(replay.Decisions[i].Time * rate);
                ask.Step(decision, replay.Decisions[i].Restore(decision));
            }

            return new AskOutcome(cue).At(decision, rate);
        }

        return new AskScores([.. _heldOut.SelectMany(replay =>
            replay.Cues.Where(cue => replay.Holds(cue, _model.Interval)).Select(cue => Ask(replay, cue)))]);
    }
}
