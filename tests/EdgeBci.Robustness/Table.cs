using MathNet.Numerics.Statistics;

namespace EdgeBci.Robustness;

/// <summary>A figure of one pair. A column of the table sums up its pairs' figures by the mean, or by the worst.</summary>
internal sealed record Figure(string Case, string Goal, double Value, bool Worst = false)
{
    /// <summary>Its weight in the mean, such as the minutes that a rate was counted over.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Whether the column takes the median instead.</summary>
    public bool Median { get; init; }
}

/// <summary>Prints the figures as Markdown: a row a case, and a column a group of pairs.</summary>
internal static class Table
{
    public static void Print(IReadOnlyList<(Pair Pair, Figure Figure)> figures)
    {
        string[] groups = [.. figures.Select(each => each.Pair.Group).Distinct()];
        Console.WriteLine($"| Case | Goal | {string.Join(" | ", groups)} | All pairs |");
        Console.WriteLine($"|---|---|{string.Concat(groups.Select(_ => "--:|"))}--:|");
        foreach (var row in figures.GroupBy(each => (each.Figure.Case, each.Figure.Goal)))
        {
            IEnumerable<string> cells =
                groups.Select(group => Cell([.. row.Where(each => each.Pair.Group == group).Select(each => each.Figure)]));
            string all = Cell([.. row.Select(each => each.Figure)]);
            Console.WriteLine($"| {row.Key.Case} | {row.Key.Goal} | {string.Join(" | ", cells)} | {all} |");
        }
    }

    private static string Cell(Figure[] figures) => figures.Length == 0 ? ""
        : $"{Summary(figures):0.0#}";

    private static double Summary(Figure[] figures) => figures[0] switch
    {
        { Worst: true } => figures.Max(figure => figure.Value),
        { Median: true } => figures.Select(figure => figure.Value).Median(),
        _ => figures.Sum(figure => figure.Value * figure.Weight) / figures.Sum(figure => figure.Weight),
    };
}
