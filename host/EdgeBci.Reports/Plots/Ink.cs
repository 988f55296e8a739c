using OxyPlot;

namespace EdgeBci.Reports.Plots;

/// <summary>How a series is drawn. Each has a line pattern and a marker of its own, so colour is never the only signal.</summary>
internal sealed record Ink(OxyColor Colour, LineStyle Line, MarkerType Marker)
{
    /// <summary>The first class.</summary>
    public static Ink First { get; } = new(OxyColor.Parse("#1d68b0"), LineStyle.Solid, MarkerType.Circle);

    /// <summary>The second class.</summary>
    public static Ink Second { get; } = new(OxyColor.Parse("#c6540a"), LineStyle.Dash, MarkerType.Triangle);

    public static Ink Plain { get; } = new(OxyColor.Parse("#1b2230"), LineStyle.Solid, MarkerType.Circle);

    /// <summary>Rest, chance, and whatever else is there for comparison.</summary>
    public static Ink Reference { get; } = new(OxyColor.Parse("#7a828f"), LineStyle.Dot, MarkerType.Square);

    public static Ink Fault { get; } = new(OxyColor.Parse("#b3261e"), LineStyle.DashDot, MarkerType.Cross);

    public static Ink Third { get; } = new(OxyColor.Parse("#19734b"), LineStyle.LongDash, MarkerType.Diamond);

    public bool Hollow { get; init; }

    public double Thickness { get; init; } = 1.75;

    /// <summary>For series with no meaning of their own.</summary>
    public static Ink Nth(int index) => (index % 6) switch
    {
        0 => First,
        1 => Second,
        2 => Third,
        3 => Plain with { Line = LineStyle.DashDotDot, Marker = MarkerType.Square },
        4 => Fault,
        _ => Reference,
    };

    /// <summary>
    /// Blue at -1, through near white, to orange at 1. Readers who confuse red with green can tell these apart.
    /// </summary>
    public static OxyColor Diverging(double value)
    {
        double size = double.IsNaN(value) ? 0 : Math.Min(1, Math.Abs(value));
        return OxyColor.Interpolate(OxyColor.Parse("#f7f6f3"), (value < 0 ? First : Second).Colour, size);
    }

    public static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";
}
