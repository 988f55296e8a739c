using EdgeBci.Core;
using EdgeBci.Models.Images;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Evaluation;

/// <summary>An ask that was given at a cue's onset. One that the next cue or the signal's end cut short has no answer.</summary>
/// <param name="Answer">Null if the runtime could not tell.</param>
internal readonly record struct AskOutcome(TimedCue Cue, int? Answer = null, double Seconds = 0, double Confidence = 0)
{
    /// <summary>The same ask as it stands at a decision.</summary>
    public AskOutcome At(Decision decision, double rate) => new(
        Cue, decision.Ask == AskState.Answered ? decision.Guess : null, decision.AskFrames / rate,
        Q16.Value(decision.Confidence));
}

/// <summary>How well a session's asks were answered.</summary>
internal sealed record AskScores(IReadOnlyList<AskOutcome> Asks)
{
    /// <summary>The share that got an answer. Null without asks.</summary>
    public double? Answered => Asks.Count == 0 ? null : (double)Answers.Count() / Asks.Count;

    /// <summary>The share of the answers that were right. Null without answers.</summary>
    public double? Accuracy => Answers.Any() ? Answers.Average(ask => ask.Answer == ask.Cue.Label ? 1.0 : 0) : null;

    public double? MedianSeconds => Answers.Any() ? Answers.Select(ask => ask.Seconds).Median() : null;

    private IEnumerable<AskOutcome> Answers => Asks.Where(ask => ask.Answer is not null);

    /// <summary>As for trials, only one whose interval runs past the end of its file is left out.</summary>
    public static AskScores Of(Replay replay, (double Start, double End) interval) =>
        new([.. replay.Asks.Where(ask => replay.Holds(ask.Cue, interval))]);
}
