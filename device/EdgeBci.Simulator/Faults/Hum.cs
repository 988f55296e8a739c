using System.Globalization;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Faults;

/// <summary>The shape of mains hum.</summary>
/// <param name="Harmonics">The second harmonic's share of the fundamental. The k-th, up to the fifth, has 2/k of that.</param>
/// <param name="Spread">Each channel's size is up to this many times larger or smaller than the typical one.</param>
internal sealed record Hum(double Hertz = 50, double Harmonics = 0, double Spread = 2)
{
    public const string Settings = "hz=1 to 1000, harmonics=0 to 1 and spread=1 to 100";

    private const int HighestHarmonic = 5;

    /// <summary>With one setting changed, or null if there is none of that name and range.</summary>
    public Hum? With(string name, double value) => (name.ToLowerInvariant(), value) switch
    {
        ("hz", >= 1 and <= 1000) => this with { Hertz = value },
        ("harmonics", >= 0 and <= 1) => this with { Harmonics = value },
        ("spread", >= 1 and <= 100) => this with { Spread = value },
        _ => null,
    };

    /// <summary>One channel's hum at a time in seconds, with a gain and phases of its own. Harmonics alias unfiltered.</summary>
    public Func<double, double> OnChannel(SeededNoise noise)
    {
        double gain = noise.Factor(Spread);
        double[] phases = [.. Enumerable.Range(0, Harmonics > 0 ? HighestHarmonic : 1).Select(_ => noise.Between(-0.2, 0.2))];
        return seconds =>
        {
            double sum = 0;
            for (int k = 1; k <= phases.Length; k++)
            {
                sum += (k == 1 ? 1 : Harmonics * 2 / k) * double.SinPi(k * ((2 * Hertz * seconds) + phases[k - 1]));
            }

            return gain * sum;
        };
    }

    /// <summary>The settings that are not the usual ones, each after a comma.</summary>
    public override string ToString()
    {
        var usual = new Hum();
        return Unless("hz", Hertz, usual.Hertz) + Unless("harmonics", Harmonics, usual.Harmonics)
            + Unless("spread", Spread, usual.Spread);

        static string Unless(string name, double value, double usual) =>
            value == usual ? "" : string.Create(CultureInfo.InvariantCulture, $",{name}={value:0.######}");
    }
}
