using EdgeBci.Reports.Pages;
using OxyPlot;

namespace EdgeBci.Reports.Plots;

/// <summary>A plot's key, set as text so that it wraps on a narrow screen.</summary>
internal static class Legend
{
    public static Html Of(params IEnumerable<Html> entries) =>
        Html.Join(entries) is { Markup.Length: > 0 } all ? Html.Of($"<div class='legend'>{all}</div>") : Html.Empty;

    public static Html Line(string name, Ink ink)
    {
        string dashes = string.Join(' ', (ink.Line.GetDashArray() ?? []).Select(length => (int)(2 * length)));
        return Entry(
            name,
            22,
            Html.Of($"<path d='M0 6H22' stroke='{Ink.Css(ink.Colour)}' stroke-width='2' stroke-dasharray='{dashes}'/>"));
    }

    public static Html Marker(string name, Ink ink)
    {
        string shape = ink.Marker switch
        {
            MarkerType.Triangle => "M6 1.5L10.5 10H1.5Z",
            MarkerType.Square => "M2.5 2.5h7v7h-7Z",
            MarkerType.Diamond => "M6 1l5 5l-5 5l-5-5Z",
            MarkerType.Cross => "M2 2l8 8M10 2l-8 8",
            MarkerType.Plus => "M6 1v10M1 6h10",
            _ => "M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
        };
        string colour = Ink.Css(ink.Colour);
        return Entry(name, 12, Html.Of($"<path d='{shape}' stroke='{colour}' fill='{(ink.Hollow ? "none" : colour)}'/>"));
    }

    public static Html Area(string name, OxyColor colour) =>
        Entry(name, 14, Html.Of($"<rect width='14' height='12' rx='2' fill='{Ink.Css(colour)}' opacity='{colour.A / 255.0}'/>"));

    /// <summary>The scale of <see cref="Ink.Diverging"/>.</summary>
    public static Html Ramp(string low, string high)
    {
        string stops = string.Join(',', Enumerable.Range(-1, 3).Select(value => Ink.Css(Ink.Diverging(value))));
        return Html.Of($"<span>{low}<i class='ramp' style='background:linear-gradient(90deg,{stops})'></i>{high}</span>");
    }

    private static Html Entry(string name, int width, Html swatch) =>
        name.Length == 0
            ? Html.Empty
            : Html.Of($"<span><svg width='{width}' height='12' aria-hidden='true'>{swatch}</svg>{name}</span>");
}
