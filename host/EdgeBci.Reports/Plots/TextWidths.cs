using OxyPlot;

namespace EdgeBci.Reports.Plots;

/// <summary>
/// Measures labels with Helvetica's widths. OxyPlot's table ends at Latin-1 and gives the rest no width, so an axis would leave
/// no room for a minus sign, or for a name in another script.
/// </summary>
#pragma warning disable CS0618 // Only writing PDF is obsolete. The SVG exporter measures with this class itself.
internal sealed class TextWidths(int width, int height) : PdfRenderContext(width, height, OxyColors.White)
#pragma warning restore CS0618
{
    // The base measures in points, and SVG is laid out in pixels.
    private const double PixelsPerPoint = 96.0 / 72;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) => new(
        PixelsPerPoint * base.MeasureText(string.Concat(text.Select(OfLikeWidth)), fontFamily, fontSize, fontWeight).Width,
        fontSize);

    private static string OfLikeWidth(char letter) => letter switch
    {
        <= '\u00FF' => $"{letter}",
        '\u200B' => "",
        '−' => "+",
        < '\u2E80' => "N",
        _ => "W",
    };
}
