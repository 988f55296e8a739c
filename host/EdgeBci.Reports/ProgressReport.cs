using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Updating;
using MathNet.Numerics.Distributions;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports;

/// <summary>A wearer's figures by date, as a table and as plots.</summary>
internal static class ProgressReport
{
    public static IReadOnlyList<string> Headers(WearerProgress progress) =>
    [
        "Day", "Trials", "Accuracy", "Answered", "Rightly", "Hits",
        .. progress.Electrodes.Select((electrode, side) => $"ERD {electrode ?? WearerProgress.Sides[side]}"), "Learned from",
    ];

    public static IEnumerable<IReadOnlyList<string>> Rows(WearerProgress progress) => progress.Points.Select(point => (string[])
    [
        point.Name, Number(point.Result.Trials.Trials.Count, 0), Percent(point.Result.Trials.Accuracy),
        Percent(point.Result.Asks?.Answered), Percent(point.Result.Asks?.Accuracy), Percent(point.Result.Commands.HitRate),
        .. point.Erd.Select(erd => Percent(erd)), point.Learned ? "yes" : "no",
    ]);

    public static ReportPage Build(WearerProgress progress)
    {
        IReadOnlyList<ProgressPoint> points = progress.Points;
        (ProgressPoint first, ProgressPoint last) = (points[0], points[^1]);
        Stat Latest(string label, Func<ProgressPoint, double?> value) =>
            new(Percent(value(last)), $"{label}, latest", points.Count > 1 ? $"{Percent(value(first))} at first" : "");
        return new ReportPage(
            progress.Model.Provenance.Wearer is { } wearer ? $"Progress of {wearer}" : "Progress",
            $"{Numbers.Count(points.Count, "sitting")}, all scored with model {progress.Model.Checksum}")
            .Summary(Stats(
                Latest("accuracy", point => point.Result.Trials.Accuracy),
                Latest("asks answered", point => point.Result.Asks?.Answered),
                Latest("hits", point => point.Result.Commands.HitRate)))
            .Open(Warnings(Vocabulary.CommandLine.Say(progress.Warnings)))
            .Section("Over time", Pairs(Accuracy(progress), Answers(progress), Hits(progress), Rhythms(progress)))
            .Section("Each day", Table(Headers(progress), Rows(progress)));
    }

    private static Html Accuracy(WearerProgress progress)
    {
        // Jeffreys' interval.
        (double, double, double) Range(ProgressPoint point, double x)
        {
            double right = point.Result.Trials.Trials.Sum(trial => trial.Credit);
            double wrong = point.Result.Trials.Trials.Count - right;
            return (x, 100 * Beta.InvCDF(right + 0.5, wrong + 0.5, 0.025), 100 * Beta.InvCDF(right + 0.5, wrong + 0.5, 0.975));
        }

        return Shares(progress).Band("95% interval", progress.Points.Zip(Places(progress), Range), Ink.Reference)
            .Level("chance", 100.0 / progress.Model.ClassNames.Count)
            .Series("trials right", progress, point => point.Result.Trials.Accuracy, Ink.Plain)
            .Figure("Accuracy", "A hollow mark is a day that the model learned from. Trust a trend over weeks, and not one day.");
    }

    private static Html Answers(WearerProgress progress) => progress.Points[0].Result.Asks is null ? Html.Empty : Shares(progress)
        .Series("answered", progress, point => point.Result.Asks!.Answered, Ink.First)
        .Series("of those, right", progress, point => point.Result.Asks!.Accuracy, Ink.Second)
        .Figure("Answers", "An ask at each cue, as long as the task, at the model's own confidence.");

    private static Html Hits(WearerProgress progress) => Shares(progress)
        .Series("tasks hit", progress, point => point.Result.Commands.HitRate, Ink.Plain)
        .Figure("Hits", "Tasks that gave their self-paced command, at the model's budget of false ones.");

    private static Html Rhythms(WearerProgress progress) => progress.Electrodes.All(electrode => electrode is null)
        ? Html.Empty
        : progress.Electrodes.Index().Where(side => side.Item is not null).Aggregate(
            new Chart(Days(progress), new PlotAxis("Change of power, %")).Level("no change", 0),
            (chart, side) => chart.Series(
                $"{WearerProgress.Sides[side.Index]} side, {side.Item}",
                progress, point => point.Erd[side.Index], Ink.Nth(side.Index)))
            .Figure("ERD", "Power while the other hand is imagined, against before the cue. Lower is stronger. "
                + "It does not depend on what the model has learned.");

    private static Chart Shares(WearerProgress progress) => new(Days(progress), new PlotAxis("%", 0, 100));

    private static Chart Series(
        this Chart chart, string name, WearerProgress progress, Func<ProgressPoint, double?> value, Ink ink)
    {
        (double X, double Y)[] all =
            [.. progress.Points.Zip(Places(progress), (point, x) => (x, 100 * value(point) ?? double.NaN))];
        IEnumerable<(double, double)> Marks(bool learned) =>
            all.Where((mark, i) => progress.Points[i].Learned == learned && double.IsFinite(mark.Y));
        return chart.Line(name, all, ink)
            .Points("", Marks(learned: false), ink)
            .Points("", Marks(learned: true), ink with { Hollow = true });
    }

    private static bool IsDated(WearerProgress progress) => progress.Points[0].Date is not null;

    private static IEnumerable<double> Places(WearerProgress progress) => progress.Points.Select((point, i) =>
        IsDated(progress) ? point.Date!.Value.DayNumber - progress.Points[0].Date!.Value.DayNumber : i + 1.0);

    private static PlotAxis Days(WearerProgress progress)
    {
        (double first, double last) = (Places(progress).First(), Places(progress).Last());
        double margin = Math.Max(0.3, (last - first) / 25);
        string title = IsDated(progress) ? $"Days since {progress.Points[0].Name}" : "Sitting";
        return new PlotAxis(title, first - margin, last + margin) { Step = last - first <= 10 ? 1 : double.NaN };
    }
}
