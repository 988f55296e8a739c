using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>How an ask ended, with the model's names put in.</summary>
/// <param name="Guess">The likeliest class. With no evidence at all, it is the first, at the confidence of chance.</param>
/// <param name="Confidence">The probability that the guess is right.</param>
internal sealed record AskResult(AskEnding Outcome, string Guess, double Confidence, double Seconds, SignalState Signal)
{
    /// <summary>Null unless the device became as sure as it was asked to be.</summary>
    public string? Answer => Outcome == AskEnding.Answered ? Guess : null;

    /// <summary>Why there is no answer; empty if there is one.</summary>
    public Problem Reason => Outcome switch
    {
        AskEnding.Answered => "",
        AskEnding.Unsure when Signal == SignalState.Ok => "The signal was unclear.",
        AskEnding.Unsure => SignalAdvice.For(Signal),
        AskEnding.NoSignal => new Problem("The device is not classifying.", $"See {Operation.Status}."),
        _ => "It was stopped, or another ask or another model took its place.",
    };

    /// <summary>A report that is still open, or that counts another model's classes, gives no answer.</summary>
    public static AskResult From(AskReport report, ModelFile model)
    {
        bool sameModel = report.ModelChecksum == model.Model.Checksum;
        string? guess = sameModel ? model.ClassNames.ElementAtOrDefault(report.Guess) : null;
        return new AskResult(
            !sameModel ? AskEnding.Interrupted
                : report.Outcome == AskEnding.Open ? AskEnding.NoSignal
                : report.Outcome == AskEnding.Answered && guess == null ? AskEnding.Unsure
                : report.Outcome,
            guess ?? model.ClassNames[0],
            Math.Round(guess == null ? 1.0 / model.ClassNames.Count : Q16.Value(report.Confidence), 6),
            report.Milliseconds / 1000.0,
            report.Signal);
    }

    public JsonObject ToJson() => new()
    {
        ["answer"] = Answer,
        ["guess"] = Guess,
        ["confidence"] = Confidence,
        ["seconds"] = Seconds,
        ["outcome"] = Outcome switch
        {
            AskEnding.Answered => "answered",
            AskEnding.Unsure => Signal == SignalState.Ok ? "unsure" : "bad-signal",
            AskEnding.NoSignal => "no-signal",
            _ => "interrupted",
        },
        ["reason"] = Reason.ToString(),
    };
}
