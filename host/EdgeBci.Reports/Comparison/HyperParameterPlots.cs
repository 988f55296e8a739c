using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Comparison;

namespace EdgeBci.Reports.Comparison;

/// <summary>
/// Error against hyper-parameter: on the test sessions for one that is swept, and inside the calibrations for a search.
/// </summary>
internal static class HyperParameterPlots
{
    private const int MostLabels = 6;

    public static IEnumerable<Html> Of(StudyComparison study) => Swept(study).Concat(Searched(study));

    private static IEnumerable<Html> Swept(StudyComparison study) =>
        from row in study.Rows
        let swept = row.Method.Variant.Swept ?? row.Adaptation.Variant.Swept
        where swept is not null && row.Mean is not null
        group (swept, 1 - row.Mean!.Accuracy) by $"{row.Method.Variant.Family}/{row.Adaptation.Variant.Family}" into curve
        select Curve(
            curve,
            study.Plan.Sweep!.Parameter,
            curve.Key,
            "The mean error on the test sessions. A value chosen from this curve has seen the test, so its error flatters it.");

    private static IEnumerable<Html> Searched(StudyComparison study) =>
        from row in study.Rows.Where(row => row.Scored.Any()).DistinctBy(row => row.Method.Name)
        from curves in row.Scored.SelectMany(outcome => outcome.Curves).GroupBy(curve => curve.Parameter)
        select Curve(
            curves.SelectMany(curve => curve.Points),
            curves.Key,
            row.Method.Name,
            "The mean held-out error in the search, which sees no test session of the person in question.");

    // Grids mix zero, powers of two and words, so the values stand at equal steps.
    private static Html Curve(IEnumerable<(string Value, double Error)> points, string parameter, string title, string caption)
    {
        var means = points
            .GroupBy(point => point.Value, (value, own) => (Value: value, Error: 100 * own.Average(point => point.Error)))
            .OrderBy(mean => Numbers.TryParse(mean.Value, out double value) ? value : double.MaxValue)
            .ToArray();
        int every = ((means.Length - 1) / MostLabels) + 1;
        (double, double)[] line = [.. means.Select((mean, x) => ((double)x, mean.Error))];
        return new Chart(
                PlotAxis.Of([.. means.Select((mean, x) => x % every == 0 ? Short(mean.Value) : "")], parameter),
                new PlotAxis(
                    "Error (%)", Math.Floor(means.Min(mean => mean.Error)) - 2, Math.Ceiling(means.Max(mean => mean.Error)) + 2))
            .Line("", line, Ink.First)
            .Points("", line, Ink.First)
            .Figure(title, caption);
    }

    private static string Short(string value) =>
        Numbers.TryParse(value, out double number) ? FormattableString.Invariant($"{number:g2}") : value;
}
