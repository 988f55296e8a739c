using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;

namespace EdgeBci.Models.Export;

/// <summary>
/// All that a runtime does to a channel before it projects it, as one cascade at the frames' rate. By the noble identity, to
/// keep every second sample and then filter by H(z) is to filter by H(z^2) and then keep every second sample.
/// </summary>
internal static class FullRatePath
{
    private static readonly Quadratic One = new(0, 0), Difference = new(0, -1), Binomial = new(2, 1);

    /// <summary>A row [b0, b1, b2, 1, a1, a2] for each second-order section, as SciPy takes them.</summary>
    public static double[][] Sections(BandDesign band, Schedule schedule)
    {
        bool first = schedule.Format == Format1Layout.Version;
        double makeUp = first ? 1 : Format2Signal.MakeUpGain(PassBand.Of(band), schedule.Rate);
        return
        [
            .. first ? NotchAndHalvers(schedule) : MainsZeros(schedule.Rate),
            .. AtFullRate(band.First.Gain, Difference, new(band.First.A1, band.First.A2), schedule.Halvings),
            .. AtFullRate(makeUp * band.Second.Gain, Difference, new(band.Second.A1, band.Second.A2), schedule.Halvings),
        ];
    }

    /// <summary>Power is taken from every second working sample: these frames of the cascade's output, from 0.</summary>
    public static (int First, int Step) PowerFrames(Schedule schedule)
    {
        int step = 2 << schedule.Halvings;
        return (schedule.Format == Format1Layout.Version ? 0 : step - 1, step);
    }

    private static IEnumerable<double[]> NotchAndHalvers(Schedule schedule)
    {
        IEnumerable<double[]> halvers =
            Enumerable.Range(0, schedule.Halvings).SelectMany(before => AtFullRate(0.25, Binomial, One, before));
        if (schedule.NotchHz == 0)
        {
            return halvers;
        }

        // 1 - ((1 - a2) / 2) (1 - z^-2) / (1 + a1 z^-1 + a2 z^-2), over its common denominator.
        (int first, int second) = NotchPoles.Of(schedule);
        double a1 = (double)first / Notch.One, a2 = (double)second / Notch.One;
        return halvers.Prepend([(1 + a2) / 2, a1, (1 + a2) / 2, 1, a1, a2]);
    }

    private static IEnumerable<double[]> MainsZeros(double rate) => Scattered([.. MainsFilter.At(rate).Zeros.Order()])
        .Select(hertz => -2 * Math.Cos(2 * Math.PI * hertz / rate))
        .Select(middle => Row(1 / (2 + middle), new(middle, 1), One));

    // In bit-reversed order. A run of neighbouring zeros would sink the rhythms below the rounding of higher frequencies.
    private static double[] Scattered(double[] sorted) => sorted.Length < 2
        ? sorted
        : [.. Scattered([.. sorted.Where((_, i) => i % 2 == 0)]), .. Scattered([.. sorted.Where((_, i) => i % 2 == 1)])];

    private static IEnumerable<double[]> AtFullRate(double gain, Quadratic zeros, Quadratic poles, int halvings) =>
        zeros.Factors(halvings).Zip(poles.Factors(halvings)).Select((each, i) => Row(i == 0 ? gain : 1, each.First, each.Second));

    private static double[] Row(double gain, Quadratic zeros, Quadratic poles) =>
        [gain, gain * zeros.C1, gain * zeros.C2, 1, poles.C1, poles.C2];

    /// <summary>q(z) = 1 + C1 z^-1 + C2 z^-2.</summary>
    private readonly record struct Quadratic(double C1, double C2)
    {
        /// <summary>The 2^n quadratics whose product is q(z^(2^n)).</summary>
        public IEnumerable<Quadratic> Factors(int n) => n == 0 ? [this] : OfSquare().SelectMany(factor => factor.Factors(n - 1));

        private Quadratic[] OfSquare()
        {
            // With real roots r and s, q(z^2) = (1 - r z^-2) (1 - s z^-2).
            double discriminant = (C1 * C1) - (4 * C2);
            if (discriminant >= 0)
            {
                return [new(0, (C1 - Math.Sqrt(discriminant)) / 2), new(0, (C1 + Math.Sqrt(discriminant)) / 2)];
            }

            // Otherwise it is (1 - b z^-1 + c z^-2) (1 + b z^-1 + c z^-2), with c^2 = C2 and 2 c - b^2 = C1.
            double c = Math.Sqrt(C2), b = Math.Sqrt(Math.Max(0, (2 * c) - C1));
            return [new(-b, c), new(b, c)];
        }
    }
}
