using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>Prediction of lost frames, the mains filter and the band-passes of <see cref="Format2Reference"/>.</summary>
internal static class Format2ReferenceFrontEnd
{
    /// <summary>For each hop and band: channels x every second working sample, in microvolts.</summary>
    public static IEnumerable<Matrix<double>[]> Hops(ModelDesign design, IEnumerable<Frame> frames)
    {
        Schedule schedule = design.Schedule;
        MainsFilter mains = MainsFilter.At(schedule.Rate);
        int channels = design.Channels.Count, history = Math.Max(mains.Taps.Length, mains.Predictor.Length);
        int step = 1 << schedule.Halvings, mostInARow = Math.Max(2, schedule.HopFrames / 16);
        int inARow = mostInARow + 1, at = history;
        double[][] x = [.. design.Channels.Select(_ => new double[history + schedule.HopFrames])];
        ReferenceFilter[][] filters = [.. design.Bands.Select(band => x.Select(_ => new ReferenceFilter(0, band)).ToArray())];
        bool restarted = false;
        foreach (Frame frame in frames)
        {
            bool lost = frame.Marks.HasFlag(FrameMarks.Gap);
            bool broken = inARow > mostInARow || frame.Marks.HasFlag(FrameMarks.Restart);
            for (int c = 0; c < channels; c++)
            {
                x[c][at] = !lost ? frame.Counts[c] * Frame.MicrovoltsPerCount
                    : broken ? x[c][at - 1]
                    : Convolve(mains.Predictor, x[c], at - 1);
                Array.Fill(x[c], x[c][at], 0, broken && !lost ? at : 0);
            }

            restarted |= broken && !lost;
            inARow = !lost ? 0 : broken ? mostInARow + 1 : inARow + 1;
            if (++at < x[0].Length)
            {
                continue;
            }

            double[][] working = [.. x.Select(own =>
                Enumerable.Range(1, schedule.Hop).Select(r => Convolve(mains.Taps, own, history + (r * step) - 1)).ToArray())];
            yield return [.. design.Bands.Select((band, b) =>
                Matrix<double>.Build.DenseOfRowArrays(working.Select((own, c) => BandPass(filters[b][c], own, restarted)))
                / Math.Max(1.0 / 16, Math.Abs(mains.Gain(Math.Sqrt(band.LowHz * band.HighHz)))))];
            Array.ForEach(x, own => Array.Copy(own, schedule.HopFrames, own, 0, history));
            (at, restarted) = (history, false);
        }
    }

    private static double Convolve(double[] taps, double[] x, int newest)
    {
        double sum = 0;
        for (int t = 0; t < taps.Length; t++)
        {
            sum += taps[t] * x[newest - t];
        }

        return sum;
    }

    private static double[] BandPass(ReferenceFilter filter, double[] working, bool restarted)
    {
        if (restarted)
        {
            filter.Prime(working[0]);
        }

        double[] kept = new double[working.Length / 2];
        for (int r = 0; r < working.Length; r++)
        {
            filter.Push(working[r], r);
            kept[r / 2] = filter.Output;
        }

        return kept;
    }
}
