using EdgeBci.Electrodes;
using EdgeBci.Reports.Pages;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;

namespace EdgeBci.Reports.Plots;

/// <summary>
/// Draws a value for each channel on a head seen from above, nose up. Channels of unknown position are left off.
/// </summary>
internal sealed class ScalpMap
{
    private const int Pixels = 40;
    private const int MostNamesShown = 12;

    private readonly (int Channel, string Name, double X, double Y)[] _electrodes;
    private readonly Matrix<double> _splineWeights;
    private readonly double _radius;

    private ScalpMap((int, string, double X, double Y)[] electrodes)
    {
        _electrodes = electrodes;

        // The outline is the ring through Fpz, T7 and Oz, unless an electrode lies lower.
        _radius = Math.Max(0.82, electrodes.Max(electrode => double.Hypot(electrode.X, electrode.Y)) + 0.05);
        _splineWeights = Matrix<double>.Build
            .Dense(
                electrodes.Length, electrodes.Length, (i, j) => Kernel(i, electrodes[j].X, electrodes[j].Y) + (i == j ? 1e-3 : 0))
            .Inverse();
    }

    /// <summary>Null where fewer than two channels have a position.</summary>
    public static ScalpMap? For(IReadOnlyList<string> channels)
    {
        (int, string, double, double)[] known =
        [
            .. from channel in Enumerable.Range(0, channels.Count)
               let place = Montage.Find(channels[channel])?.Flatten()
               where place is not null
               select (channel, channels[channel], place.Value.X, place.Value.Y),
        ];
        return known.Length < 2 ? null : new ScalpMap(known);
    }

    public static Html Row(IEnumerable<Html> maps) => Html.Of($"<div class='maps'>{maps}</div>");

    /// <param name="limit">The size that gets the full colour; by default, the largest.</param>
    public Html Draw(IReadOnlyList<double> values, string title, string note = "", double? limit = null)
    {
        Vector<double> shown = Vector<double>.Build.DenseOfEnumerable(
            _electrodes.Select(electrode => double.IsFinite(values[electrode.Channel]) ? values[electrode.Channel] : 0));
        shown /= Math.Max(limit ?? shown.AbsoluteMaximum(), 1e-30);
        string picture = Convert.ToBase64String(OxyImage.Create(Field(shown), ImageFormat.Png).GetData());
        return Html.Of($"""
            <div class='map'><svg viewBox='-110 -114 220 220' role='img' aria-label='{title}'>
            <image x='-100' y='-100' width='200' height='200' style='clip-path:circle(50%)'
              href='data:image/png;base64,{picture}'/>
            <g fill='none' stroke='#7a828f' stroke-width='1.2'><circle r='100'/>
            <path d='M-11-99.4L0-112L11-99.4M-99-14c-12-6-12 34 0 28M99-14c12-6 12 34 0 28'/></g>
            <g text-anchor='middle' fill='#1b2230'>{_electrodes.Select((_, i) => Mark(i, shown[i], values))}</g>
            </svg>{title}<small>{note}</small></div>
            """);
    }

    /// <summary>A dot, or the value's sign where it is large, which tells the two colours apart. A cross is no value.</summary>
    private Html Mark(int index, double shown, IReadOnlyList<double> values)
    {
        (int channel, string name, double x, double y) = _electrodes[index];
        (x, y) = (100 * x / _radius, -100 * y / _radius);
        Html symbol = !double.IsFinite(values[channel]) ? Html.Of($"<path d='M{x - 3} {y - 3}l6 6m0-6l-6 6' stroke='#b3261e'/>")
            : Math.Abs(shown) < 0.4 ? Html.Of($"<circle cx='{x}' cy='{y}' r='1.4'/>")
            : Html.Of($"<path d='M{x - 3} {y}h6{(shown > 0 ? "m-3-3v6" : "")}' stroke='#1b2230' stroke-width='1.4'/>");
        Html label = _electrodes.Length > MostNamesShown
            ? Html.Empty
            : Html.Of($"<text x='{x}' y='{y + 12}' font-size='9'>{name}</text>");
        Html value = double.IsFinite(values[channel]) ? Html.Of($"{values[channel]:G3}") : Html.Of($"no signal");
        return Html.Of($"<g><title>{name}: {value}</title>{symbol}{label}</g>");
    }

    /// <summary>Interpolates between the electrodes, and fades out where there are none to say anything.</summary>
    private OxyColor[,] Field(Vector<double> values)
    {
        double mean = values.Average();
        Vector<double> weights = _splineWeights * (values - mean);
        var field = new OxyColor[Pixels, Pixels];
        for (int pixel = 0; pixel < Pixels * Pixels; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, Pixels);
            double x = _radius * (((2 * column) + 1.0 - Pixels) / Pixels), y = _radius * ((Pixels - 1.0 - (2 * row)) / Pixels);
            double value = mean + weights.Select((weight, i) => weight * Kernel(i, x, y)).Sum();
            double nearest = _electrodes.Min(electrode => double.Hypot(electrode.X - x, electrode.Y - y));
            field[column, row] =
                OxyColor.FromAColor((byte)(215 * Math.Clamp((0.36 - nearest) / 0.16, 0, 1)), Ink.Diverging(value));
        }

        return field;
    }

    // Matérn's kernel of order 3/2: smooth, with little overshoot between electrodes.
    private double Kernel(int electrode, double x, double y)
    {
        double distance = double.Hypot(_electrodes[electrode].X - x, _electrodes[electrode].Y - y) / 0.25;
        return (1 + distance) * Math.Exp(-distance);
    }
}
