using System.Numerics;
using System.Numerics.Tensors;
using EdgeBci.Core;
using EdgeBci.Models.Design;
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
        Probe[] inBand = [.. Enumerable.Range(0, ProbesOfTheBand)
            .Select(i => new Probe(band.LowHz + ((i + 0.5) * band.Width / ProbesOfTheBand), schedule.Rate, length))];
        double[] powers = [.. Enumerable.Range(0, seconds.FirstOrDefault()?.Length ?? 0).Select(channel =>
            band.Width / Probe.WidthHz * seconds.Select(second => inBand.Average(probe => probe.Power(second[channel])))
                .Median())];
        double Share(int hertz)
        {
            var probe = new Probe(hertz, schedule.Rate, length);
            double passed = Math.Pow(Gain(hertz, schedule, band), 2);
            return powers.Select((power, channel) =>
                passed * seconds.Select(second => probe.Power(second[channel])).Median() / (power + 1)).DefaultIfEmpty().Max();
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

    // One bin of a Hann-windowed Fourier transform of a second's steps, as the power of a sine in the signal itself.
    private sealed class Probe(double hertz, double rate, int length)
    {
        public const double WidthHz = 1.5;

        private readonly float[] _cosine = Wave(Math.Cos, hertz / rate, length), _sine = Wave(Math.Sin, hertz / rate, length);

        public double Power(float[] steps) => 2 * Math.Pow(
            double.Hypot(TensorPrimitives.Dot(steps, _cosine), TensorPrimitives.Dot(steps, _sine))
            / (length * Math.Sin(Math.PI * hertz / rate)),
            2);

        private static float[] Wave(Func<double, double> shape, double cycles, int length) => [.. Enumerable.Range(0, length)
            .Select(n => (float)(Math.Pow(Math.Sin(Math.PI * (n + 0.5) / length), 2) * shape(2 * Math.PI * cycles * n)))];
    }
}
