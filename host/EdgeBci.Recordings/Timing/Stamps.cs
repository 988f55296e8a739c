using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Timing;

/// <summary>Prepares a column of time stamps for <see cref="StampClock"/>.</summary>
internal static class Stamps
{
    private const double Day = 86_400;

    // No jitter sets a clock back by this many seconds.
    private const double Reset = 2;

    private static readonly double[] UsualRates = [100, 125, 128, 160, 200, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048];

    /// <summary>
    /// The typical step, taken over stretches long enough to even out bursts and rounding; not above 0 if there is none.
    /// </summary>
    public static double Slope(double[] stamps)
    {
        // In a table of epochs the times begin again and again, and a stretch must fit inside one.
        int epochs = 1 + stamps.Skip(1).Where((stamp, before) => stamp == stamps[0] && stamps[before] > stamp).Count();
        int span = Math.Clamp(stamps.Length / epochs / 8, 1, 2000);
        int stride = Math.Max(span / 16, 1);
        return Enumerable.Range(0, Math.Max(stamps.Length - span + stride - 1, 0) / stride)
            .Select(i => (stamps[(i * stride) + span] - stamps[i * stride]) / span).Where(double.IsFinite).Median();
    }

    /// <summary>Fills missing stamps, mends lone wild ones, and carries on over midnight and resets, which it counts.</summary>
    public static int Mend(double[] stamps, double slope)
    {
        int first = Array.FindIndex(stamps, double.IsFinite);
        stamps[0] = stamps[first] - (first * slope);
        (int resets, double shift) = (0, 0);
        for (int i = 1; i < stamps.Length; i++)
        {
            double step = stamps[i] + shift - stamps[i - 1];
            bool lone = Math.Abs(step) > Reset + slope && i + 1 < stamps.Length
                && Math.Abs(stamps[i + 1] + shift - stamps[i - 1]) < Reset + (2 * slope);
            if (!double.IsFinite(step) || lone)
            {
                stamps[i] = stamps[i - 1] + slope;
                continue;
            }

            if (step < -Reset || (stamps[i] == stamps[0] && step < -10 * slope))
            {
                bool midnight = step + Day is > -Reset and < 3600;
                shift += midnight ? Day : Reset - step;
                resets += midnight ? 0 : 1;
            }

            stamps[i] += shift;
        }

        return resets;
    }

    /// <summary>The time between samples: measured where the stamps are even, and otherwise as declared.</summary>
    public static double Period(double[] stamps, double slope, double? declaredRate)
    {
        double[] steps = [.. stamps.Zip(stamps.Skip(1), (a, b) => b - a)];
        double typical = steps.Median();
        bool even = typical > 0 && steps.Count(step => step < 0.7 * typical) <= steps.Length / 1000;
        double measured = even ? steps.Where(step => step < 1.6 * typical).Average() : slope;

        // Stamps rounded more coarsely than the period look even, with many gaps.
        bool agreed = Math.Abs((slope * declaredRate ?? 0) - 1) < 0.005 && Math.Abs((measured / slope) - 1) > 0.005;
        return declaredRate is { } rate && (agreed || !even) ? 1 / rate : measured;
    }

    /// <summary>The rate that was most likely meant: a usual one within 1%, or a whole number within 0.02%.</summary>
    public static double Nominal(double measured, bool exact) =>
        !exact && UsualRates.FirstOrDefault(rate => Math.Abs((measured / rate) - 1) < 0.01) is > 0 and double usual ? usual
        : Math.Abs((Math.Round(measured) / measured) - 1) < 2e-4 ? Math.Round(measured)
        : Math.Round(measured, 3);
}
