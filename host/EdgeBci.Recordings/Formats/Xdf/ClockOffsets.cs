using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Formats.Xdf;

/// <summary>The measured offsets from a sender's clock to the recorder's, in stretches between the sender's restarts.</summary>
internal sealed class ClockOffsets
{
    // Offsets are measured every 5 s, and agree to a few milliseconds even over Wi-Fi.
    private const double ResetSeconds = 1;
    private const double MarginSeconds = 10;

    private readonly List<List<(double Time, double Offset)>> _stretches = [];

    public void Add(double time, double offset)
    {
        if (!double.IsFinite(time + offset))
        {
            return;
        }

        if (_stretches is not [.., [.., var last]] || time < last.Time || Math.Abs(offset - last.Offset) > ResetSeconds)
        {
            _stretches.Add([]);
        }

        _stretches[^1].Add((time, offset));
    }

    /// <summary>Moves stamps, in the order recorded, to the recorder's clock.</summary>
    public void Correct(double[] stamps)
    {
        // A lone measurement among others is an outlier, not a restart.
        List<(double Time, double Offset)>[] stretches =
            [.. _stretches.Where(points => points.Count > 1 || _stretches.Count <= 2)];
        if (stretches.Length == 0)
        {
            return;
        }

        int at = 0;
        Func<double, double> offset = Fit(stretches[0]);
        for (int i = 0; i < stamps.Length; i++)
        {
            // Two runs of a sender may cover the same times, and then only the step back tells them apart.
            bool steppedBack = i > 0 && stamps[i] + offset(stamps[i]) < stamps[i - 1] - MarginSeconds;
            while (at + 1 < stretches.Length
                && (steppedBack || Distance(stretches[at + 1], stamps[i]) < Distance(stretches[at], stamps[i])))
            {
                offset = Fit(stretches[++at]);
                steppedBack = false;
            }

            stamps[i] += offset(stamps[i]);
        }
    }

    private static double Distance(List<(double Time, double Offset)> points, double time) =>
        Math.Max(MarginSeconds, Math.Max(points[0].Time - time, time - points[^1].Time));

    // A line by medians (Theil's method with paired halves), which a few slow measurements do not bend.
    private static Func<double, double> Fit(List<(double Time, double Offset)> points)
    {
        double origin = points[0].Time;
        double slope = points.Zip(points.Skip((points.Count + 1) / 2), (a, b) => (b.Offset - a.Offset) / (b.Time - a.Time))
            .Where(double.IsFinite).Median();
        double level = points.Select(point => point.Offset - (slope * (point.Time - origin))).Median();
        return time => level + (slope * (time - origin));
    }
}
