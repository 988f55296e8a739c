using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Reports.Figures;

/// <summary>A session from start to end: the score with its cues and commands, over the health of each electrode.</summary>
internal static class TimelineFigure
{
    private const int MostPoints = 700;
    private const int MostElectrodes = 12;
    private const double LeftMargin = 70;

    public static Html Of(SessionResult result)
    {
        Replay replay = result.Replay;
        DecisionRow[][] bins = [.. replay.Decisions.Chunk(Math.Max(4, replay.Decisions.Count / MostPoints))];
        Chart score = Score(result, bins), health = Health(result, bins);
        Html pictures = Html.Of($"{score.Picture("The score over time")}{health.Picture("Signal health over time")}");
        double binSeconds = bins.Select(bin => bin.Length).FirstOrDefault() * replay.HopSeconds;
        return Blocks.Figure(
            "Score, cues and health",
            Html.Of($"{score.Key()}{Blocks.Scrolling(pictures)}"),
            $"The score, averaged over {Blocks.Number(binSeconds, 0)} s, should reach "
                + $"down into the cues of {result.Model.ClassNames[0]} and up into those of {result.Model.ClassNames[1]}. "
                + "Bars below it mark when there was no valid score, and when an electrode was unusable.",
            wide: true);
    }

    private static Chart Score(SessionResult result, DecisionRow[][] bins)
    {
        Replay replay = result.Replay;
        (double Minute, double Score)[] curve =
            [.. bins.Select(bin =>
                (bin.Average(row => row.Time) / 60, bin.Where(row => row.Valid).Select(row => Q16.Value(row.Score)).Mean()))];
        double reach = 1.2 * curve.Select(point => Math.Abs(point.Score))
            .Where(size => size > 0).DefaultIfEmpty(1).Percentile(99);
        var chart = new Chart(new PlotAxis("", 0, replay.Seconds / 60), new PlotAxis("Score", -1.12 * reach, 1.12 * reach))
        {
            Wide = true,
            LeftMargin = LeftMargin,
        };
        foreach ((int label, string name) in result.Model.ClassNames.Index())
        {
            (Ink ink, double edge) = label == 0 ? (Ink.First, -reach) : (Ink.Second, reach);
            IEnumerable<(double, double, double, double)> cues = replay.Cues.Where(cue => cue.Label == label)
                .Select(cue =>
                    (cue.Onset / 60, (cue.Onset + (cue.Duration > 0 ? cue.Duration : result.Interval.End)) / 60, 0.0, edge));
            chart.Boxes(cues.Any() ? $"cue: {name}" : "", cues, ink, 0.2)
                .Points(
                    $"command: {name}",
                    replay.Decisions.Where(row => row.Command == label).Select(row => (row.Time / 60, 1.06 * edge)),
                    ink,
                    3);
        }

        foreach (double end in replay.RunEnds.SkipLast(1))
        {
            chart.Moment("next run", end / 60);
        }

        return chart.Line("score", curve, Ink.Plain with { Thickness = 1 });
    }

    private static Chart Health(SessionResult result, DecisionRow[][] bins)
    {
        static bool IsBad(DecisionRow row, int channel) => ((row.BadChannels >> channel) & 1) != 0;
        Replay replay = result.Replay;
        int[] troubled = [.. Enumerable.Range(0, result.Model.Channels.Count)
            .Select(channel => (Channel: channel, Count: replay.Decisions.Count(row => IsBad(row, channel))))
            .Where(electrode => electrode.Count > 0).OrderByDescending(electrode => electrode.Count)
            .Take(MostElectrodes).Select(electrode => electrode.Channel).Order()];
        IEnumerable<(double, double, double, double)> Lane(int lane, Func<DecisionRow, bool> marked) => bins
            .Where(bin => bin.Any(marked))
            .Select(bin => ((bin[0].Time - replay.HopSeconds) / 60, bin[^1].Time / 60, lane - 0.3, lane + 0.3));

        PlotAxis lanes = PlotAxis.Of(["no score", .. troubled.Select(channel => result.Model.Channels[channel])]);
        return new Chart(new PlotAxis("Minutes", 0, replay.Seconds / 60), lanes)
        {
            Wide = true,
            LeftMargin = LeftMargin,
            Height = 64 + (16 * troubled.Length),
        }
            .Boxes("", Lane(0, row => row.State != SignalState.Ok), Ink.Plain)
            .Boxes("", troubled.SelectMany((channel, i) => Lane(i + 1, row => IsBad(row, channel))), Ink.Fault);
    }
}
