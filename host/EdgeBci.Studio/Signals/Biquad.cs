using EdgeBci.Models.Design;

namespace EdgeBci.Studio.Signals;

/// <summary>
/// A second-order filter in floating point, for what the page shows. It starts as if its first input had always been there.
/// </summary>
internal sealed class Biquad(double b0, double b1, double b2, double a1, double a2)
{
    private double _x1 = double.NaN, _x2, _y1, _y2;

    public static Biquad[] BandPass(PassBand band, double rate)
    {
        (BandPassSection first, BandPassSection second) =
            Butterworth.BandPass(band with { HighHz = Math.Min(band.HighHz, 0.45 * rate) }, rate);
        return [.. new[] { first, second }.Select(section => new Biquad(section.Gain, 0, -section.Gain, section.A1, section.A2))];
    }

    /// <summary>About 4 Hz wide.</summary>
    public static Biquad Notch(double hertz, double rate)
    {
        double radius = 1 - (Math.PI * 4 / rate), twiceCos = 2 * double.CosPi(2 * hertz / rate);
        return new Biquad(radius, -radius * twiceCos, radius, -radius * twiceCos, radius * radius);
    }

    public static double Through(Biquad[] filters, double x)
    {
        foreach (Biquad filter in filters)
        {
            x = filter.Next(x);
        }

        return x;
    }

    private double Next(double x)
    {
        if (double.IsNaN(_x1))
        {
            _x1 = _x2 = x;
        }

        double y = (b0 * x) + (b1 * _x1) + (b2 * _x2) - (a1 * _y1) - (a2 * _y2);
        (_x2, _x1, _y2, _y1) = (_x1, x, _y1, y);
        return y;
    }
}
