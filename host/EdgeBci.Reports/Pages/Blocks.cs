using System.Globalization;

namespace EdgeBci.Reports.Pages;

internal enum Tone
{
    Good,
    Caution,
    Bad,
    Plain,
}

/// <summary>A headline figure, such as "84%", "accuracy", "chance reaches 64%".</summary>
internal readonly record struct Stat(string Value, string Label, string Note = "");

/// <summary>The pieces that reports are made of.</summary>
internal static class Blocks
{
    public static Html Paragraph(string text) => Html.Of($"<p>{text}</p>");

    /// <summary>A command. Its lines break between its words, and not at the hyphens inside them.</summary>
    public static Html Command(string program, IEnumerable<string> words) =>
        Html.Of($"<pre><code>{program}{words.Select(word => Html.Of($" <span>{word}</span>"))}</code></pre>");

    /// <summary>A boxed message. The stylesheet gives each tone a symbol as well as a colour.</summary>
    public static Html Notice(Tone tone, string headline, string text = "") => Html.Of(
        $"<div class='notice {tone.ToString().ToLowerInvariant()}'><div><strong>{headline}</strong><p>{text}</p></div></div>");

    public static Html Warnings(IEnumerable<string> warnings) => warnings.ToList() is { Count: > 0 } all
        ? Html.Of($"<div class='notice caution'><ul>{all.Select(warning => Html.Of($"<li>{warning}</li>"))}</ul></div>")
        : Html.Empty;

    public static Html Stats(params IEnumerable<Stat> stats) => Html.Of($"<dl class='stats'>{stats.Select(stat =>
        Html.Of($"<div><dt>{stat.Label}</dt><dd><b>{stat.Value}</b><small>{stat.Note}</small></dd></div>"))}</dl>");

    /// <summary>Figures side by side, as many as fit.</summary>
    public static Html Grid(params IEnumerable<Html> figures) =>
        Html.Join(figures) is { Markup.Length: > 0 } all ? Html.Of($"<div class='grid'>{all}</div>") : Html.Empty;

    /// <summary>Figures two by two.</summary>
    public static Html Pairs(params IEnumerable<Html> figures) => Html.Of($"<div class='grid pairs'>{figures}</div>");

    public static Html Figure(string title, Html body, string caption = "", bool wide = false) => Html.Of(
        $"<figure class='{(wide ? "wide" : "")}'><h3>{title}</h3>{body}<figcaption>{caption}</figcaption></figure>");

    /// <summary>Columns of numbers are set to the right.</summary>
    public static Html Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<IReadOnlyList<string>> all = [.. rows];
        string[] kinds = [.. headers.Select((_, column) => column > 0 && all.All(row => IsNumber(row[column])) ? "number" : "")];
        Html Row(IReadOnlyList<string> row) =>
            Html.Of($"<tr>{row.Select((cell, column) => Html.Of($"<td class='{kinds[column]}'>{cell}</td>"))}</tr>");

        Html head = Html.Join(headers.Select((name, column) => Html.Of($"<th scope='col' class='{kinds[column]}'>{name}</th>")));
        return Scrolling(Html.Of($"<table><thead><tr>{head}</tr></thead><tbody>{all.Select(Row)}</tbody></table>"));
    }

    public static Html Facts(IEnumerable<(string Name, string Value)> facts) => Html.Of(
        $"<dl class='facts'>{facts.Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"))}</dl>");

    /// <summary>Scrolls sideways on a narrow screen, by keyboard too.</summary>
    public static Html Scrolling(Html body) => Html.Of($"<div class='scroll' tabindex='0'>{body}</div>");

    public static string Percent(double? fraction, int decimals = 0) => Number(100 * fraction, decimals, "%");

    /// <summary>A dash where there is no value.</summary>
    public static string Number(double? value, int decimals = 1, string unit = "") =>
        value is { } number && double.IsFinite(number)
            ? (Math.Round(number, decimals) + 0).ToString($"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−') + unit
            : "–";

    private static bool IsNumber(string cell) => cell.Length == 0 || char.IsAsciiDigit(cell[0]) || "+-−–<".Contains(cell[0]);
}
