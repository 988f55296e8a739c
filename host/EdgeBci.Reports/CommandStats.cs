using EdgeBci.Reports.Pages;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports;

internal static class CommandStats
{
    public static IEnumerable<Stat> Of(CommandScores scores) => scores.HitRate is null
        ? [new($"{scores.Commands}", "Commands", $"{Number(scores.FalsePerMinute)} a minute, with no cues")]
        :
        [
            new(
                Percent(scores.HitRate),
                "Trials hit",
                scores.MedianLatency is { } seconds ? $"in {Number(seconds)}\u00a0s (median)" : ""),
            new(Number(scores.FalsePerMinute), "False commands", "a minute"),
            new(Number(scores.BitsPerMinute), "Information", "bits a minute"),
        ];
}
