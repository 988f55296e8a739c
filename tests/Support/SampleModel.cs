using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Tests;

/// <summary>
/// A valid model that needs no trainer: the simulated wearer's whitener, with seeded filters and weights.
/// It adapts and gives commands, but they mean nothing.
/// </summary>
internal static class SampleModel
{
    public static byte[] Image(IReadOnlyList<string> channels = null, double rate = 250, int seed = 1, int format = 1) =>
        Quantiser.ToImage(Design(channels, rate, seed, format));

    public static ModelDesign Design(IReadOnlyList<string> channels = null, double rate = 250, int seed = 1, int format = 1)
    {
        channels ??= new WearerOptions().Channels;
        var schedule = Schedule.For(rate) with { Format = format };
        var random = new Random(seed);
        int features = Math.Min(8, channels.Count);
        (BandPassSection first, BandPassSection second) = Butterworth.BandPass(PassBand.Default, schedule.WorkingRate);
        var filters = Matrix<double>.Build.Dense(features, channels.Count, (_, _) => random.NextDouble() - 0.5).NormalizeRows(2);
        double[] Weights() => [.. Enumerable.Range(0, features).Select(_ => random.NextDouble() - 0.5)];
        return new ModelDesign
        {
            Method = "sample",
            Schedule = schedule,
            Channels = channels,
            ClassNames = ["left", "right"],
            ClassCodes = ["left", "right"],
            Interval = (0.5, 3.5),
            Bands = [new BandDesign(PassBand.Default.LowHz, PassBand.Default.HighHz, first, second, Whitener(channels), filters)],
            LogFeatures = true,
            Classes = new LinearReadout(Weights(), 0, 0, 0.5).AsTwoClasses(),
            Task = new LinearReadout(Weights(), 0, 0, 0.5),
            Commands = format > 1
                ? null
                : new CommandDesign(null, 8, 0.25, 2, 1, 3, 1, [(0.25, 1.6), (1, 1.2), (4, 0.8), (16, 0.4)]),
            Control = format == 1 ? null : new ControlDesign
            {
                RefractoryHops = 8,
                Lead = (0.3, 0.9),
                Task = (0.3, 0.4),
                FalsePerMinute = 1,
                Thresholds = [(0.25, 5), (1, 3), (4, 2), (16, 1.5)],
                AskGain = 1.5,
                AskWindows = 12,
                ProbabilityGain = 2,
            },
        };
    }

    private static Matrix<double> Whitener(IReadOnlyList<string> channels)
    {
        const double Rate = 125;
        (BandPassSection first, BandPassSection second) = Butterworth.BandPass(PassBand.Default, Rate);
        int[][] counts = new CuedSession(new WearerOptions { Channels = channels, Rate = Rate }, 20).ReadCounts();
        var samples = Matrix<double>.Build.DenseOfRowArrays(counts.Select(channel =>
            Filter(second, Filter(first, [.. channel.Select(count => (count - channel[0]) * Core.Frame.MicrovoltsPerCount)]))));
        return Symmetric.InverseSqrt(Dense.Scatter(samples) / samples.ColumnCount);
    }

    private static double[] Filter(BandPassSection section, double[] x)
    {
        double[] y = new double[x.Length];
        for (int n = 2; n < x.Length; n++)
        {
            y[n] = (section.Gain * (x[n] - x[n - 2])) - (section.A1 * y[n - 1]) - (section.A2 * y[n - 2]);
        }

        return y;
    }
}
