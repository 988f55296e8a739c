using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;

namespace EdgeBci.Models.Images;

/// <summary>The coefficients of format 1's <see cref="Notch"/>.</summary>
internal static class NotchPoles
{
    // Wide enough for the grid's drift and the amplifier's clock, and for the ringing to end within a hop.
    private const double WidthHz = 6;

    public static (int A1, int A2) Of(Schedule schedule)
    {
        double width = Math.Tan(Math.PI * WidthHz / schedule.Rate), a2 = (1 - width) / (1 + width);
        double a1 = -(1 + a2) * Math.Cos(2 * Math.PI * schedule.NotchHz / schedule.Rate);
        return ((int)Math.Round(a1 * Notch.One), (int)Math.Round(a2 * Notch.One));
    }
}
