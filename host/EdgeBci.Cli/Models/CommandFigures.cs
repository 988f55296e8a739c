using System.Text.Json.Nodes;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Models;

/// <summary>The figures of a session's commands, as <c>train</c>, <c>evaluate</c> and the demo give them.</summary>
internal static class CommandFigures
{
    public static string Describe(CommandScores scores) => scores.HitRate is not { } hitRate
        ? $"{scores.Commands} with no cue, {scores.FalsePerMinute:0.0} a minute"
        : $"{100 * hitRate:0}% of trials hit"
            + (scores.MedianLatency is { } latency ? $" after a median of {latency:0.0} s" : "")
            + $", {scores.FalsePerMinute:0.0} false a minute, {scores.BitsPerMinute:0.0} bits a minute";

    public static JsonObject AddTo(CommandScores scores, JsonObject result)
    {
        result["commands"] = scores.Commands;
        result["hitRate"] = scores.HitRate;
        result["medianLatency"] = scores.MedianLatency;
        result["falseCommandsPerMinute"] = scores.FalsePerMinute;
        result["bitsPerMinute"] = scores.BitsPerMinute;
        return result;
    }
}
