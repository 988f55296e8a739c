using System.Numerics;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Recordings.Spectra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Signals;

/// <summary>Mains hum that is strong enough to get through a band-pass, and the notch that removes it.</summary>
internal static class Mains
{
    // The first seconds of each run are enough to tell, and cost next to nothing.
    private const int SecondsOfARun = 20;

    // Hum matters once it adds this share to some channel's power in the band.
    private const double HarmfulShare = 0.25;
    private const int ProbesOfTheBand = 4;

    public static bool CanNotch(int hertz, double rate) => hertz < 0.49 * rate;

    /// <summary>50 or 60, if so much hum at that frequency is left after the band-pass that it harms; otherwise 0.</summary>
    public static int Harmful(IEnumerable<IEnumerable<Frame>> runs, Schedule schedule, PassBand band)
    {
        int length = (int)schedule.Rate;
        float[][][] seconds = [.. runs.SelectMany(run => Seconds(run, length))];

        // Each channel's median, over the seconds, of its mean density at those frequencies. Taking steps has
        // multiplied the signal's power by (2 sin(pi f / rate))^2.
        double[] Densities(params double[] frequencies)
        {
            var periodogram = new Periodogram(schedule.Rate, length, frequencies);
            double[] stepGains = [.. frequencies.Select(hertz => Math.Pow(2 * double.SinPi(hertz / schedule.Rate), 2))];
            return [.. Enumerable.Range(0, seconds.FirstOrDefault()?.Length ?? 0).Select(channel => seconds.Select(second =>
                periodogram.Of(second[channel]).Zip(stepGains, (density, gain) => density / gain).Average()).Median())];
        }

        double[] inBand = Densities(
            [.. Enumerable.Range(0, ProbesOfTheBand).Select(i => band.LowHz + ((i + 0.5) * band.Width / ProbesOfTheBand))]);
        double Share(int hertz)
        {
            // Powers are in counts squared, and the 1 keeps a silent channel from dividing by zero.
            double passed = Math.Pow(Gain(hertz, schedule, band), 2) * Periodogram.NoiseBandwidth(schedule.Rate, length);
            return Densities(hertz).Zip(inBand, (hum, eeg) => passed * hum / ((band.Width * eeg) + 1)).DefaultIfEmpty().Max();
        }

        return ((int[])[50, 60]).Where(hertz => CanNotch(hertz, schedule.Rate))
            .Select(hertz => (Hertz: hertz, Share: Share(hertz)))
            .Where(hum => hum.Share > HarmfulShare).OrderByDescending(hum => hum.Share).FirstOrDefault().Hertz;
    }

    // Each channel's steps between samples, which an offset does not reach. A second with a lost frame is left out.
    private static IEnumerable<float[][]> Seconds(IEnumerable<Frame> run, int length)
    {
        float[][]? second = null;
        int[] previous = [];
        int filled = 0;
        foreach (Frame frame in run.Take(SecondsOfARun * (length + 1)))
        {
            if (second is null || frame.Marks != FrameMarks.None)
            {
                second ??= [.. frame.Counts.Select(_ => new float[length])];
                (previous, filled) = (frame.Marks.HasFlag(FrameMarks.Gap) ? previous : [.. frame.Counts], 0);
                continue;
            }

            for (int c = 0; c < previous.Length; c++)
            {
                (second[c][filled], previous[c]) = ((long)frame.Counts[c] - previous[c], frame.Counts[c]);
            }

            if (++filled == length)
            {
                yield return second;
                second = null;
            }
        }
    }

    private static double Gain(double hertz, Schedule schedule, PassBand band)
    {
        var (first, second) = Butterworth.BandPass(band, schedule.WorkingRate);
        Complex z = Complex.FromPolarCoordinates(1, -2 * Math.PI * hertz / schedule.WorkingRate);
        double Of(BandPassSection s) => (s.Gain * (1 - (z * z)) / (1 + (s.A1 * z) + (s.A2 * z * z))).Magnitude;
        return Enumerable.Range(0, schedule.Halvings).Aggregate(
            Of(first) * Of(second), (gain, stage) =>
                gain * Math.Pow(Math.Cos(Math.PI * hertz * (1 << stage) / schedule.Rate), 2));
    }
}
