using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Figures;

/// <summary>How a session differs from the calibration, and what adaptation did about it.</summary>
internal static class ChangeFigures
{
    private const int MostPoints = 300;

    /// <param name="calibration">The model's own trials, if they are at hand.</param>
    public static Html FeatureSpace(SessionReview review, CalibrationMemory? calibration)
    {
        List<(string Title, (int Label, double X, double Y)[] Trials)> panels = [];
        if (calibration is not null)
        {
            panels.Add(("Calibration", [.. Features(calibration, review)]));
        }

        panels.Add(("This session, not adapted", [.. review.Off.Features()]));
        panels.Add(("This session, adapted", [.. review.Adapted.Features()]));
        (double x, double y) = review.Off.Trace.Plane.Usual;
        double[] all = [x, y, .. panels.SelectMany(panel => panel.Trials).SelectMany(trial => (double[])[trial.X, trial.Y])];
        double margin = 0.05 * (all.Max() - all.Min()) + 0.1;
        return Grid(panels.Select(panel =>
            Panel(review, panel.Trials, (all.Min() - margin, all.Max() + margin)).Figure(panel.Title)));
    }

    public static Html BandPower(SessionReview review)
    {
        IReadOnlyList<double> change = review.Day.PowerChange;
        (int most, double largest) = change.Index()
            .Where(channel => double.IsFinite(channel.Item)).DefaultIfEmpty((0, double.NaN))
            .MaxBy(channel => Math.Abs(channel.Item2));
        double limit = double.IsFinite(largest) ? Math.Max(3, Math.Ceiling(Math.Abs(largest))) : 3;
        string band = $"{Number(review.Off.Trace.Band.LowHz, 0)}–{Number(review.Off.Trace.Band.HighHz, 0)} Hz";
        string caption = $"Power in {band} against calibration day. " + (double.IsFinite(largest)
            ? $"{review.Model.Channels[most]} changed most, by {Number(largest)} dB."
            : "No electrode gave enough signal to tell.");
        Html body = ScalpMap.For(review.Model.Channels) is { } map
            ? Html.Of($"{Legend.Of(Legend.Ramp(Number(-limit, 0, " dB"), Number(limit, 0, " dB")))}"
                + $"{ScalpMap.Row([map.Draw(change, "Change, dB", limit: limit)])}")
            : Table(["Channel", "Change, dB"], review.Model.Channels.Select((name, c) => (string[])[name, Number(change[c])]));
        return Figure("Change in band power", body, caption);
    }

    public static Html Filters(SessionReview review)
    {
        List<(double Time, double Degrees)> turn = review.Adapted.Trace.Turn;
        return new Chart(Minutes(review), new PlotAxis("Degrees", 0))
            .Line("", Thinned(turn).Select(point => (point.Time / 60, point.Degrees)), Ink.Plain)
            .Figure("How far the filters moved", "The mean angle from the model's filters, in the calibration's whitened space. "
                + $"It ends at {Number(turn.LastOrDefault().Degrees, 0)}°.");
    }

    public static Html Bias(SessionReview review)
    {
        IReadOnlyList<DecisionRow> rows = review.Adapted.Result.Replay.Decisions;
        return new Chart(Minutes(review), new PlotAxis("Score's standard deviations"))
            .Line("", Thinned(rows).Select(row => (row.Time / 60, Q16.Value(row.BiasShift) / review.Design.Score.Spread))
                .Prepend((0, 0)), Ink.Plain)
            .Level("", 0)
            .Figure(
                "How far the bias moved",
                $"What adaptation takes off the score of {review.Design.ClassNames[1]} against {review.Design.ClassNames[0]}, "
                    + "to keep its mean where it was in the calibration.");
    }

    private static IEnumerable<(int, double, double)> Features(CalibrationMemory calibration, SessionReview review) =>
        calibration.Labels.Select((label, trial) =>
        {
            double[] powers = [.. review.Design.Bands.SelectMany((band, b) =>
                band.Filters.EnumerateRows().Select(filter => filter * calibration.Covariances[b][trial] * filter))];
            (double x, double y) = review.Off.Trace.Plane.Place(powers);
            return (label, x, y);
        });

    private static PlotAxis Minutes(SessionReview review) => new("Minutes", 0, review.Adapted.Result.Replay.Seconds / 60);

    private static IEnumerable<T> Thinned<T>(IReadOnlyList<T> points) =>
        points.Where((_, i) => i % (1 + (points.Count / MostPoints)) == 0);

    private static Chart Panel(SessionReview review, (int Label, double X, double Y)[] trials, (double Low, double High) range)
    {
        ModelDesign design = review.Design;
        FeaturePlane plane = review.Off.Trace.Plane;
        PlotAxis Axis(string title) => new(title, range.Low, range.High);

        var chart = new Chart(Axis(plane.Titles.X), Axis(plane.Titles.Y)) { Height = 290 };
        foreach (var group in trials.GroupBy(trial => trial.Label).OrderBy(group => group.Key))
        {
            (string name, Ink ink) = group.Key < 0
                ? ("a few seconds", Ink.Reference)
                : (design.ClassNames[group.Key], Ink.Nth(group.Key));
            chart.Points(name, group.Select(trial => (trial.X, trial.Y)), ink, 3);
        }

        if (plane is ContrastPlane contrast)
        {
            double Edge(int side, double x) => contrast.HeightOf(design.Score.Mean + (side * design.Score.Spread), x);
            chart.Band("calibration", new[] { range.Low, range.High }.Select(x => (x, Edge(-1, x), Edge(1, x))), Ink.Reference);
        }

        foreach ((double, double)[] boundary in plane.Boundaries(range.Low, range.High))
        {
            chart.Line("", boundary, Ink.Plain with { Thickness = 1 });
        }

        return chart.Points("", [plane.Usual], Ink.Plain with { Marker = OxyPlot.MarkerType.Plus }, 7);
    }
}
