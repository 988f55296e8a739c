using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace EdgeBci.Reports.Plots;

/// <summary>One axis of a chart. Limits that are not given follow the data.</summary>
internal sealed record PlotAxis(string Title, double Min = double.NaN, double Max = double.NaN)
{
    public bool Logarithmic { get; init; }

    /// <summary>The distance between labels.</summary>
    public double Step { get; init; } = double.NaN;

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public static PlotAxis Of(IReadOnlyList<string> names, string title = "") =>
        new(title, -0.5, names.Count - 0.5) { Names = names };

    public Axis Build(AxisPosition position)
    {
        bool upright = position == AxisPosition.Left;
        Axis axis = Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Minimum, axis.Maximum) = (position, Min, Max > Min || double.IsNaN(Min + Max) ? Max : Min + 1);
        axis.Title = Title.Length == 0 ? null : Svg.Label(Title);
        axis.TitleColor = axis.TextColor = OxyColor.Parse("#5b6473");
        axis.AxislineColor = axis.TicklineColor = OxyColor.Parse("#b9bcc2");
        axis.AxislineStyle = upright ? LineStyle.None : LineStyle.Solid;
        axis.MajorGridlineStyle = upright && Names is null ? LineStyle.Solid : LineStyle.None;
        axis.MajorGridlineColor = OxyColor.Parse("#ecebe7");
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance) = (upright ? 0 : 4, 0, upright ? 12 : 6);
        axis.MinimumPadding = axis.MaximumPadding = 0.04;
        axis.IntervalLength = upright ? 36 : 56;
        axis.MajorStep = Names is null ? Step : 1;
        axis.LabelFormatter = value => Names is null
            ? Math.Round(value + 0, 9).ToString("0.#########", CultureInfo.InvariantCulture)
                .Replace("-", value < -1e-9 ? "−" : "")
            : Svg.Label(Names.ElementAtOrDefault((int)Math.Round(value)) ?? "");

        // Names read from the top down.
        if (upright && Names is not null)
        {
            (axis.StartPosition, axis.EndPosition) = (1, 0);
        }

        return axis;
    }
}
