using System.Diagnostics;

namespace EdgeBci.Client;

/// <summary>
/// Maps the host's time to the amplifier's sample clock. Samples can arrive late but never early, so the truth is the line that
/// touches the arrivals from the early side (Moon, Skelly and Towsley, 1999). Bursts and delays then cost nothing, and the
/// line's slope is the amplifier's real rate. What remains is the link's shortest delay, which cannot be seen from one end.
/// </summary>
/// <param name="nominalRate">Samples for each of the host's seconds, assumed until there is enough to measure it.</param>
internal sealed class SampleClock(double nominalRate) : ISampleClock
{
    private const double MemorySeconds = 60;
    private const double SecondsToMeasureRate = 4;

    private readonly Queue<(double Time, double Samples)> _arrivals = new();
    private readonly object _gate = new();
    private double _latest;

    public double? MeasuredRate => Fit() is { Measured: true } line ? line.Rate : null;

    /// <summary>Notes that this many samples had been taken by this <see cref="Stopwatch"/> time.</summary>
    public void Observe(long timestamp, long samples)
    {
        lock (_gate)
        {
            _latest = Seconds(timestamp);
            _arrivals.Enqueue((_latest, samples));
            while (_arrivals.Peek().Time < _latest - MemorySeconds)
            {
                _arrivals.Dequeue();
            }
        }
    }

    /// <summary>Forgets the past, when the amplifier has been stopped and started.</summary>
    public void Restart()
    {
        lock (_gate)
        {
            _arrivals.Clear();
        }
    }

    public double? SampleAt(long timestamp) =>
        Fit() is { } line ? line.Samples - 1 + (line.Rate * (Seconds(timestamp) - line.Time)) : null;

    public long? TimeOf(long sample) =>
        Fit() is { } line ? (long)((line.Time + ((sample + 1 - line.Samples) / line.Rate)) * Stopwatch.Frequency) : null;

    private static double Seconds(long timestamp) => (double)timestamp / Stopwatch.Frequency;

    private Line? Fit()
    {
        lock (_gate)
        {
            if (_arrivals.Count == 0)
            {
                return null;
            }

            double first = _arrivals.Peek().Time;
            if (_latest - first < SecondsToMeasureRate)
            {
                (double time, double samples) = _arrivals.MaxBy(point => point.Samples - (nominalRate * (point.Time - first)));
                return new Line(time, samples, nominalRate, Measured: false);
            }

            // Of the lines above every point, the one that is closest on average is the hull's edge over the mean time.
            List<(double Time, double Samples)> hull = UpperHull();
            double middle = _arrivals.Average(point => point.Time);
            int end = Math.Max(1, hull.FindIndex(point => point.Time > middle));
            double rate = (hull[end].Samples - hull[end - 1].Samples) / (hull[end].Time - hull[end - 1].Time);
            return new Line(hull[end].Time, hull[end].Samples, rate, Measured: true);
        }
    }

    private List<(double Time, double Samples)> UpperHull()
    {
        List<(double Time, double Samples)> hull = [];
        foreach ((double time, double samples) in _arrivals)
        {
            while (hull is [.., var a, var b]
                && (b.Samples - a.Samples) * (time - a.Time) <= (samples - a.Samples) * (b.Time - a.Time))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add((time, samples));
        }

        return hull;
    }

    private sealed record Line(double Time, double Samples, double Rate, bool Measured);
}
