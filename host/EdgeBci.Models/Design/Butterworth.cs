using System.Numerics;

namespace EdgeBci.Models.Design;

/// <summary>The second-order Butterworth band-pass, by the bilinear transform with pre-warped edges.</summary>
internal static class Butterworth
{
    /// <summary>
    /// Two sections, the better damped one first. The gain is shared out so that the signal peaks at unit gain after
    /// each of them, which leaves fixed point the same headroom at both.
    /// </summary>
    public static (BandPassSection First, BandPassSection Second) BandPass(PassBand band, double rate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(band.LowHz);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(band.Width);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(band.HighHz, rate / 2);

        double low = Math.Tan(Math.PI * band.LowHz / rate);
        double high = Math.Tan(Math.PI * band.HighHz / rate);

        // s -> (s^2 + low high) / (s (high - low)) splits the prototype's upper pole in two. Conjugates complete each section.
        Complex centre = Complex.FromPolarCoordinates((high - low) / 2, 3 * Math.PI / 4);
        Complex split = Complex.Sqrt((centre * centre) - (low * high));
        BandPassSection a = Section(centre + split, high - low);
        BandPassSection b = Section(centre - split, high - low);
        (BandPassSection first, BandPassSection second) = a.A2 <= b.A2 ? (a, b) : (b, a);

        // (1 - z^-2) / (1 + A1 z^-1 + A2 z^-2) peaks at 2 / (1 - A2).
        double unitPeak = (1 - first.A2) / 2;
        return (first with { Gain = unitPeak }, second with { Gain = first.Gain * second.Gain / unitPeak });
    }

    // width s / ((s - pole)(s - pole*)), with s = (1 - z^-1) / (1 + z^-1).
    private static BandPassSection Section(Complex pole, double width)
    {
        Complex z = (1 + pole) / (1 - pole);
        return new BandPassSection(width / SquaredMagnitude(1 - pole), -2 * z.Real, SquaredMagnitude(z));
    }

    private static double SquaredMagnitude(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
