using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Reports.Plots;

namespace EdgeBci.Studio.Tests.Reports;

public class AxisTests
{
    // Helvetica at 12.5 px.
    private const double Digit = 6.95, Minus = 7.3, TitleHeight = 12.5;

    [Fact]
    public void The_title_leaves_room_for_a_minus_sign() => Assert.True(
        RoomLeftOf("−40", new PlotAxis("Title", -40, 0) { Step = 20 }) >= Minus + (2 * Digit) + 6);

    [Fact]
    public void The_title_leaves_room_for_a_name_in_another_script() =>
        Assert.True(RoomLeftOf("左手の動き", PlotAxis.Of(["左手の動き"], "Title")) >= 5 * TitleHeight);

    private static double RoomLeftOf(string label, PlotAxis axis)
    {
        string svg = new Chart(new PlotAxis("", 0, 1), axis).Line("", [(0, 0), (1, 0)], Ink.Plain).Picture("").Markup;
        double X(string text) => double.Parse(
            Regex.Match(svg, $@"translate\(([-0-9.]+),[^>]*>{text}</text>").Groups[1].Value, CultureInfo.InvariantCulture);
        return X(label) - X("Title") - TitleHeight;
    }
}
