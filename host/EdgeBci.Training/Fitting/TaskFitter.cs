using EdgeBci.Models.Design;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>Fits the second read-out, task against rest, on the features that tell the classes apart.</summary>
internal static class TaskFitter
{
    // Windows averaged into one example: about as long as the evidence remembers.
    private const int Stretch = 6;
    private const int FewestExamples = 8;

    /// <summary>Null for a switch, whose score is this already, and for a calibration with next to no rest.</summary>
    public static TaskReadout? Fit(WindowFeatures windows, ModelDesign design)
    {
        if (RestClass.OnlyCommand(design.ClassNames) is not null)
        {
            return null;
        }

        List<double[]> examples = [];
        List<int> labels = [];
        List<Window> stretch = [];
        int? stretchLabel = null;
        (Run? run, int passedCues) = (null, 0);
        foreach (Window window in windows.All)
        {
            (run, passedCues) = (window.Run, window.Run == run ? passedCues : 0);
            int? label = LabelOf(window, design, ref passedCues);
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

        Lda readout = Lda.Fit(examples, labels);
        (double mean, double spread) = windows.All.Select(window => readout.Score(window.Features)).MeanStandardDeviation();
        return spread > 1e-12
            ? new TaskReadout([.. readout.Weights.Select(weight => weight / spread)], readout.Bias / spread, mean / spread, 1)
            : null;
    }

    // 1 inside a trial's interval, 0 outside every task period, and null for the edges between.
    // A run's windows come in order, so the cues whose periods are over need never be looked at again.
    private static int? LabelOf(Window window, ModelDesign design, ref int passedCues)
    {
        double end = window.Time, start = end - (Schedule.HopsPerWindow * design.Schedule.HopSeconds);
        for (; passedCues < window.Run.Cues.Count; passedCues++)
        {
            Cue cue = window.Run.Cues[passedCues];
            (double from, double to) =
                CommandScores.TaskPeriod(new TimedCue(cue.Onset, cue.Duration, cue.Label), design.Interval);
            if (end <= to)
            {
                return end <= from ? 0
                    : start >= cue.Onset + design.Interval.Start && end <= cue.Onset + design.Interval.End ? 1 : null;
            }
        }

        return 0;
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
