using System.Globalization;
using EdgeBci.Reports.Pages;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EdgeBci.Reports.Plots;

/// <summary>A plot in the reports' style. Series with a name get an entry in its key. A value that is NaN leaves a gap.</summary>
internal sealed class Chart
{
    private readonly List<Html> _legend = [];
    private readonly PlotModel _plot = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = 12.5,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(9, 4, 8, 4),
    };

    public Chart(PlotAxis x, PlotAxis y)
    {
        _plot.Axes.Add(x.Build(AxisPosition.Bottom));
        _plot.Axes.Add(y.Build(AxisPosition.Left));
    }

    /// <summary>Takes the page's whole width.</summary>
    public bool Wide { get; init; }

    public int Height { get; init; } = 240;

    /// <summary>Fixes the space left of the plot, so that charts set one above another line up.</summary>
    public double LeftMargin { get; init; } = double.NaN;

    public Chart Line(string name, IEnumerable<(double X, double Y)> points, Ink ink)
    {
        var series = new LineSeries { Color = ink.Colour, LineStyle = ink.Line, StrokeThickness = ink.Thickness };
        series.Points.AddRange(points.Select(ToPoint));
        return Add(series, Legend.Line(name, ink));
    }

    public Chart Points(string name, IEnumerable<(double X, double Y)> points, Ink ink, double size = 3.5)
    {
        bool stroked = ink.Hollow || ink.Marker is MarkerType.Cross or MarkerType.Plus;
        var series = new ScatterSeries
        {
            MarkerType = ink.Marker,
            MarkerSize = size,
            MarkerFill = stroked ? OxyColors.Transparent : OxyColor.FromAColor(200, ink.Colour),
            MarkerStroke = ink.Colour,
            MarkerStrokeThickness = stroked ? 1 : 0,
        };
        series.Points.AddRange(
            points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new ScatterPoint(point.X, point.Y)));
        return Add(series, Legend.Marker(name, ink));
    }

    /// <summary>A shaded interval around a line.</summary>
    public Chart Band(string name, IEnumerable<(double X, double Low, double High)> points, Ink ink)
    {
        var series =
            new AreaSeries { Color = OxyColors.Transparent, StrokeThickness = 0, Fill = OxyColor.FromAColor(36, ink.Colour) };
        foreach ((double x, double low, double high) in points.Where(point => double.IsFinite(point.Low + point.High)))
        {
            series.Points.Add(new DataPoint(x, low));
            series.Points2.Add(new DataPoint(x, high));
        }

        return Add(series, Legend.Area(name, series.Fill));
    }

    /// <summary>Filled rectangles: bars, or the blocks of a timeline.</summary>
    public Chart Boxes(string name, IEnumerable<(double X0, double X1, double Y0, double Y1)> boxes, Ink ink, double opacity = 1)
    {
        var series =
            new RectangleBarSeries { FillColor = OxyColor.FromAColor((byte)(255 * opacity), ink.Colour), StrokeThickness = 0 };
        foreach ((double x0, double x1, double y0, double y1) in
            boxes.Where(box => double.IsFinite(box.X0 + box.X1 + box.Y0 + box.Y1)))
        {
            series.Items.Add(new RectangleBarItem(x0, y0, x1, y1));
        }

        return Add(series, Legend.Area(name, series.FillColor));
    }

    /// <summary>A horizontal line, such as chance.</summary>
    public Chart Level(string name, double y) => Rule(name, new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = y });

    /// <summary>A vertical line, such as the cue.</summary>
    public Chart Moment(string name, double x) => Rule(name, new LineAnnotation { Type = LineAnnotationType.Vertical, X = x });

    /// <summary>The line y = x.</summary>
    public Chart Diagonal(string name = "") => Rule(name, new LineAnnotation { Slope = 1 });

    /// <summary>Shades a range of x, behind the series.</summary>
    public Chart Shade(string name, double from, double to)
    {
        OxyColor fill = OxyColor.FromAColor(34, Ink.Reference.Colour);
        _plot.Annotations.Add(
            new RectangleAnnotation { MinimumX = from, MaximumX = to, Fill = fill, Layer = AnnotationLayer.BelowAxes });
        _legend.Add(Legend.Area(name, fill));
        return this;
    }

    /// <summary>
    /// Cells coloured by <see cref="Ink.Diverging"/>, from values[row][column] between -1 and 1. Row r lies at y = r.
    /// </summary>
    public Chart Cells(double[][] values, double firstX, double stepX, string low, string high)
    {
        var series = new RectangleBarSeries { StrokeThickness = 0, EdgeRenderingMode = EdgeRenderingMode.PreferSpeed };
        for (int row = 0; row < values.Length; row++)
        {
            for (int column = 0; column < values[row].Length; column++)
            {
                double left = firstX + ((column - 0.5) * stepX);
                series.Items.Add(
                    new RectangleBarItem(left, row - 0.5, left + stepX, row + 0.5)
                    {
                        Color = Ink.Diverging(values[row][column]),
                    });
            }
        }

        return Add(series, Legend.Ramp(low, high));
    }

    public Html Figure(string title, string caption = "")
    {
        Html picture = Picture(title);
        return Blocks.Figure(title, Html.Of($"{Key()}{(Wide ? Blocks.Scrolling(picture) : picture)}"), caption, Wide);
    }

    public Html Key() => Legend.Of(_legend.Distinct());

    public Html Picture(string description)
    {
        _plot.PlotMargins = new OxyThickness(LeftMargin, double.NaN, double.NaN, double.NaN);
        return Svg.Export(_plot, Wide ? 1000 : 380, Height, description);
    }

    private static DataPoint ToPoint((double X, double Y) point) =>
        double.IsFinite(point.X + point.Y) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined;

    private Chart Rule(string name, LineAnnotation line)
    {
        (line.Color, line.LineStyle, line.Layer) = (Ink.Reference.Colour, LineStyle.Dot, AnnotationLayer.BelowSeries);
        line.StrokeThickness = 1.25;
        _plot.Annotations.Add(line);
        _legend.Add(Legend.Line(name, Ink.Reference));
        return this;
    }

    private Chart Add(Series series, Html entry)
    {
        _plot.Series.Add(series);
        _legend.Add(entry);
        return this;
    }
}
