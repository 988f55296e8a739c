using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Timing;

/// <summary>
/// Finds lost samples from time stamps, and the sample that a time falls on. Stamps are often taken on arrival, in bursts,
/// so they can be late but never early: the clock is the lower envelope of their lag, and a loss is a lasting step in it.
/// </summary>
internal sealed class StampClock
{
    // Longer than any burst of a radio link or serial driver.
    private const double WindowSeconds = 3;

    private readonly double[] _times;
    private readonly int _window;

    /// <param name="stamps">In seconds, one for each stored sample; at least two. They are replaced by their smoothed
    /// values.</param>
    /// <param name="period">From <see cref="Stamps.Period"/>.</param>
    public StampClock(double[] stamps, double period)
    {
        _times = stamps;
        Period = period;
        _window = (int)Math.Clamp(WindowSeconds / period, 2, 1 << 20);
        for (int i = 0; i < stamps.Length; i++)
        {
            stamps[i] -= i * period;
        }

        double[] floor = ForwardMinimum(stamps);
        double jitter =
            Enumerable.Range(0, stamps.Length).Chunk(_window).Select(part => part.Max(i => stamps[i] - floor[i])).Median();
        FindGaps(stamps, floor, jitter);
        for (int i = 0; i < stamps.Length; i++)
        {
            stamps[i] = Math.Max(floor[i] + (i * period), i == 0 ? double.MinValue : stamps[i - 1]);
        }
    }

    public double Period { get; }

    /// <summary>The samples that were never stored.</summary>
    public List<Gap> Skips { get; } = [];

    public double First => _times[0];

    public double Last => _times[^1];

    /// <summary>Where a time falls on the time axis, in samples.</summary>
    /// <param name="place">The place on the time axis of each stored sample.</param>
    public double Locate(double time, Func<long, long> place)
    {
        int before = Math.Max(Sorted.CountUpTo(_times, time) - 1, 0);
        double at = place(before) + ((time - _times[before]) / Period);
        return before + 1 < _times.Length ? Math.Min(at, place(before + 1)) : at;
    }

    private void FindGaps(double[] lag, double[] floor, double jitter)
    {
        double tolerance = (Period / 2) + (1.5 * jitter);
        int lastGap = 0;
        for (int i = 1; i < lag.Length; i++)
        {
            // A burst at the very end has no later sample to show that it caught up.
            double needed = tolerance + (lag.Length - i < _window ? jitter : 0);
            double step = floor[i] - floor[Math.Max(i - _window, lastGap)];
            if (lag[i] - lag[i - 1] > (Period + jitter) / 2 && step > needed)
            {
                Limits.CheckEvents(Skips.Count + 1);
                Skips.Add(new Gap(i, (long)Math.Min(Math.Round(step / Period), Limits.LostSamples + 1)));
                lastGap = i;
            }
        }
    }

    // The least of each value and the window after it, by a queue of candidates that only rises.
    private double[] ForwardMinimum(double[] values)
    {
        double[] least = new double[values.Length];
        int[] queue = new int[_window + 2];
        (long head, long tail) = (0, 0);
        for (int i = values.Length - 1; i >= 0; i--)
        {
            while (tail > head && values[queue[(tail - 1) % queue.Length]] >= values[i])
            {
                tail--;
            }

            queue[tail++ % queue.Length] = i;
            head += queue[head % queue.Length] > i + _window ? 1 : 0;
            least[i] = values[queue[head % queue.Length]];
        }

        return least;
    }
}
