namespace EdgeBci.Robustness;

/// <summary>A figure of one pair. A column of the table sums up its pairs' figures by the mean, or by the worst.</summary>
internal sealed record Figure(string Case, string Goal, double Value, bool Worst = false);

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
        : $"{(figures[0].Worst ? figures.Max(figure => figure.Value) : figures.Average(figure => figure.Value)):0.0#}";
}
