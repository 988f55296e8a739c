using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Reports.Figures;

/// <summary>A whole session: scores and probabilities with cues and commands, over each electrode's health.</summary>
internal static class TimelineFigure
{
    private const int MostPoints = 700;
    private const int MostElectrodes = 12;
    private const double LeftMargin = 70;

    public static Html Of(SessionResult result)
    {
        Replay replay = result.Replay;
        DecisionRow[][] bins = [.. replay.Decisions.Chunk(Math.Max(4, replay.Decisions.Count / MostPoints))];
        IReadOnlyList<string> classes = result.Model.ClassNames;
        Chart? score = classes.Count == 2 ? Score(result, bins) : null;
        Chart? probabilities = replay.Model.Version > 1 ? Probabilities(result, bins, marked: score is null) : null;
        Html pictures = Html.Join(
        [
            score?.Picture("The score over time") ?? Html.Empty,
            probabilities?.Picture("Each class's probability over time") ?? Html.Empty,
            Health(result, bins).Picture("Signal health over time"),
        ]);
        string over = $"averaged over {Blocks.Number(bins.Select(bin => bin.Length).FirstOrDefault() * replay.HopSeconds, 0)} s";
        return Blocks.Figure(
            "Score, cues and health",
            Html.Of($"{score?.Key() ?? Html.Empty}{probabilities?.Key() ?? Html.Empty}{Blocks.Scrolling(pictures)}"),
            (score is null ? ""
                : $"The score, {over}, should reach down into the cues of {classes[0]} and up into those of {classes[1]}. ")
                + (probabilities is null ? "" : $"Each class's probability, {over}, should rise in its own cues. ")
                + "The bars below mark when there was no valid score, and when an electrode was unusable.",
            wide: true);
    }

    private static Chart Score(SessionResult result, DecisionRow[][] bins)
    {
        (double Minute, double Score)[] curve = Curve(bins, row => row.Score);
        double reach = 1.2 * curve.Select(point => Math.Abs(point.Score))
            .Where(size => size > 0).DefaultIfEmpty(1).Percentile(99);
        Chart chart = Panel(result, new PlotAxis("Score", -1.12 * reach, 1.12 * reach), 240);
        Mark(chart, result, label => label == 0 ? -reach : reach);
        return chart.Line("score", curve, Ink.Plain with { Thickness = 1 });
    }

    /// <param name="marked">Whether it shows the cues and commands too.</param>
    private static Chart Probabilities(SessionResult result, DecisionRow[][] bins, bool marked)
    {
        Chart chart = Panel(result, new PlotAxis("Probability", 0, marked ? 1.12 : 1.02) { Step = 0.5 }, marked ? 240 : 130);
        if (marked)
        {
            Mark(chart, result, _ => 1);
        }

        // Of two, one says it all.
        foreach ((int label, string name) in result.Model.ClassNames.Index().Skip(marked ? 0 : 1))
        {
            chart.Line(
                $"probability: {name}", Curve(bins, row => row.Probabilities[label]), Ink.Nth(label) with { Thickness = 1 });
        }

        return chart;
    }

    private static (double Minute, double Value)[] Curve(DecisionRow[][] bins, Func<DecisionRow, int> value) =>
        [.. bins.Select(bin =>
        (bin.Average(row => row.Time) / 60, bin.Where(row => row.Valid).Select(row => Q16.Value(value(row))).Mean()))];

    private static Chart Panel(SessionResult result, PlotAxis axis, int height)
    {
        var chart = new Chart(new PlotAxis("", 0, result.Replay.Seconds / 60), axis)
        {
            Wide = true,
            LeftMargin = LeftMargin,
            Height = height,
        };
        foreach (double end in result.Replay.RunEnds.SkipLast(1))
        {
            chart.Moment("next run", end / 60);
        }

        return chart;
    }

    /// <summary>Draws each class's cues from zero to its edge, and its commands beyond that.</summary>
    private static void Mark(Chart chart, SessionResult result, Func<int, double> edge)
    {
        Replay replay = result.Replay;
        foreach ((int label, string name) in result.Model.ClassNames.Index())
        {
            IEnumerable<(double, double, double, double)> cues = replay.Cues.Where(cue => cue.Label == label).Select(cue =>
                (cue.Onset / 60, (cue.Onset + (cue.Duration > 0 ? cue.Duration : result.Interval.End)) / 60, 0.0, edge(label)));
            chart.Boxes(cues.Any() ? $"cue: {name}" : "", cues, Ink.Nth(label), 0.2).Points(
                label == replay.Model.RestClass ? "" : $"command: {name}",
                replay.Decisions.Where(row => row.Command == label).Select(row => (row.Time / 60, 1.06 * edge(label))),
                Ink.Nth(label),
                3);
        }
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
