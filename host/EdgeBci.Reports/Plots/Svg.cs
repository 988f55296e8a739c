using System.Text;
using System.Text.RegularExpressions;
using EdgeBci.Core.Bytes;
using EdgeBci.Reports.Pages;
using OxyPlot;

namespace EdgeBci.Reports.Plots;

/// <summary>Turns a plot into SVG that can stand in a page beside others, and scales with it.</summary>
internal static partial class Svg
{
    public static Html Export(PlotModel plot, int width, int height, string description)
    {
        string svg = SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextWidths(width, height));
        if (plot.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The plot '{description}' could not be drawn.", failure);
        }

        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        body = NeedlessDigits().Replace(body, match => ExcessDecimals().Replace(match.Value, ""));

        // OxyPlot numbers each picture's clip paths from 1, but ids belong to the whole page.
        byte[] bytes = Encoding.UTF8.GetBytes(body);
        body = ClipId().Replace(body, $"$1clip{Crc32.Of(bytes, 0, bytes.Length):x}-");
        body = body.Replace(" font-family=\"Arial\"", "", StringComparison.Ordinal);
        return Html.Of(
            $"<svg class='plot' viewBox='0 0 {width} {height}' role='img' aria-label='{description}'>{new Html(body)}");
    }

    /// <summary>Text that OxyPlot will draw as it stands. It would read "_{" and "^{" as sub- and superscripts.</summary>
    public static string Label(string text) => Html.Printable(text).Replace("{", "\u200B{", StringComparison.Ordinal);

    [GeneratedRegex("(id=\"|url\\(#)clipPath")]
    private static partial Regex ClipId();

    [GeneratedRegex("points=\"[-0-9., ]*\"")]
    private static partial Regex NeedlessDigits();

    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex ExcessDecimals();
}
