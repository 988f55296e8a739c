using System.Diagnostics;
using EdgeBci.Client;

namespace EdgeBci.Link.Lsl;

/// <summary>
/// The stamps of a stream's last minute. Many programs stamp a sample when it reaches them, which is late and never early, so
/// t[n] = min(stamp[n + k] - k / rate) over the next half second. Unlike a fitted line, that survives a few dropped samples.
/// </summary>
internal sealed class StreamTimes(int rate) : ISampleClock
{
    private const int MemorySeconds = 60, SecondsToMeasureRate = 4;

    private readonly long[] _times = new long[MemorySeconds * rate];
    private readonly double _period = (double)Stopwatch.Frequency / rate;
    private readonly Lock _gate = new();
    private long _count;

    public double? MeasuredRate
    {
        get
        {
            lock (_gate)
            {
                long span = _count < SecondsToMeasureRate * rate ? 0 : At(_count - 1) - At(Oldest);
                return span > 0 ? (double)(_count - 1 - Oldest) * Stopwatch.Frequency / span : null;
            }
        }
    }

    private long Oldest => Math.Max(0, _count - _times.Length);

    /// <summary>Notes the stamp of the next sample.</summary>
    public void Add(long timestamp)
    {
        lock (_gate)
        {
            long newest = _count++;
            At(newest) = timestamp;
            for (int k = 1; k <= Math.Min(rate / 2, newest); k++)
            {
                ref long earlier = ref At(newest - k);
                earlier = Math.Min(earlier, timestamp - (long)(k * _period));
            }
        }
    }

    public double? SampleAt(long timestamp)
    {
        lock (_gate)
        {
            if (_count == 0)
            {
                return null;
            }

            long before = _count - 1;
            while (before > Oldest && At(before) > timestamp)
            {
                before--;
            }

            // A time in a hole between two samples belongs to the second at the latest.
            double beyond = (timestamp - At(before)) / _period;
            return before + (before < _count - 1 ? Math.Min(beyond, 1) : beyond);
        }
    }

    public long? TimeOf(long sample)
    {
        lock (_gate)
        {
            long known = Math.Clamp(sample, Oldest, Math.Max(0, _count - 1));
            return _count == 0 ? null : At(known) + (long)((sample - known) * _period);
        }
    }

    private ref long At(long sample) => ref _times[sample % _times.Length];
}
