namespace EdgeBci.Recordings.Reading;

/// <summary>The Kaiser-windowed sinc that all our changes of rate use.</summary>
internal static class SincKernel
{
    /// <summary>Samples on each side of the centre.</summary>
    public const int HalfWidth = 8;

    // About 63 dB of stop-band attenuation (Kaiser's formula).
    private const double Beta = 6;

    /// <summary>The weight, before normalising, at <paramref name="offset"/> samples, for a cut-off in cycles a sample.</summary>
    public static double At(double offset, double cutOff)
    {
        double position = offset / HalfWidth;
        double angle = 2 * Math.PI * cutOff * offset;
        return Math.Abs(position) >= 1 ? 0
            : (angle == 0 ? 1 : Math.Sin(angle) / angle) * Bessel(Beta * Math.Sqrt(1 - (position * position)));
    }

    // I0, by its power series.
    private static double Bessel(double x)
    {
        (double sum, double term) = (1, 1);
        for (int k = 1; k <= 20; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
