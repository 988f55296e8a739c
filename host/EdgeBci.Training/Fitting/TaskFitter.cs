using EdgeBci.Models.Design;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>Fits the read-out of task against rest.</summary>
internal static class TaskFitter
{
    // Windows averaged into one example: about as long as the evidence remembers.
    private const int Stretch = 6;
    private const int FewestExamples = 8;

    /// <summary>Null for a calibration with next to no rest.</summary>
    /// <param name="features">The places of those that it may use.</param>
    public static LinearReadout? Fit(WindowFeatures windows, int[] features, Interval interval, int? restClass)
    {
        List<double[]> examples = [];
        List<int> labels = [];
        List<Window> stretch = [];
        int? stretchLabel = null;
        foreach ((Window window, int? label) in TaskWindows.Label(windows.All, interval, restClass))
        {
            if (stretch.Count > 0
                && (label != stretchLabel || window.Run != stretch[^1].Run || window.Hop != stretch[^1].Hop + 1))
            {
                stretch.Clear();
            }

            stretchLabel = label;
            stretch.Add(window);
            if (label is { } known && stretch.Count >= Stretch && stretch.Count % 2 == 0)
            {
                examples.Add(Mean(stretch[^Stretch..]));
                labels.Add(known);
            }
        }

        if (Math.Min(labels.Count(label => label == 0), labels.Count(label => label == 1)) < FewestExamples)
        {
            return null;
        }

        Lda readout = Lda.Fit([.. examples.Select(example => Lda.Pick(example, features))], labels)
            .Among(features, examples[0].Length);
        (double mean, double spread) = windows.All.Select(window => readout.Score(window.Features)).MeanStandardDeviation();
        return spread > 1e-12
            ? new LinearReadout([.. readout.Weights.Select(weight => weight / spread)], readout.Bias / spread, mean / spread, 1)
            : null;
    }

    private static double[] Mean(List<Window> windows)
    {
        double[] mean = new double[windows[0].Features.Length];
        foreach (Window window in windows)
        {
            Kernels.AddScaled(1.0 / windows.Count, window.Features, mean);
        }

        return mean;
    }
}
