using System.Diagnostics;
using EdgeBci.Device.Ports;

namespace EdgeBci.Simulator;

/// <summary>
/// Simulated time, which passes only when simulated hardware is used or waited for. A paced clock also keeps step with real time.
/// When the host is busy it falls behind and catches up later, so that a simulated board loses no frames to the host's load.
/// </summary>
internal sealed class VirtualClock : IClock
{
    private const double LongestLagSeconds = 1;
    private const double ShortestSleepSeconds = 0.0002;

    private double _speed;
    private long _origin;

    public long Nanoseconds { get; private set; }

    public long Microseconds => Nanoseconds / 1000;

    /// <param name="speed">Simulated seconds for each real one.</param>
    public static VirtualClock Paced(double speed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(speed);
        return new VirtualClock { _speed = speed, _origin = Stopwatch.GetTimestamp() };
    }

    public void Delay(int microseconds) => SleepUntil(Nanoseconds + (microseconds * 1000L));

    public void SleepUntil(long nanoseconds)
    {
        Nanoseconds = Math.Max(Nanoseconds, nanoseconds);
        double ahead = -Lag();
        if (ahead > ShortestSleepSeconds)
        {
            Thread.Sleep((int)Math.Ceiling(ahead * 1000));
        }
    }

    /// <summary>The time that an operation takes. It never sleeps.</summary>
    public void Spend(long nanoseconds) => Nanoseconds += nanoseconds;

    /// <summary>Makes up for the real time that has passed, but not beyond the next simulated event.</summary>
    public void CatchUp(long limitNanoseconds)
    {
        long real = Nanoseconds + (long)(Lag() * _speed * 1e9);
        Nanoseconds = Math.Max(Nanoseconds, Math.Min(real, limitNanoseconds));
    }

    // In real seconds. A long lag is forgiven: making it up would flood the link.
    private double Lag()
    {
        if (_speed == 0)
        {
            return 0;
        }

        double lag = Stopwatch.GetElapsedTime(_origin).TotalSeconds - (Nanoseconds / 1e9 / _speed);
        if (lag > LongestLagSeconds)
        {
            _origin += (long)((lag - LongestLagSeconds) * Stopwatch.Frequency);
        }

        return Math.Min(lag, LongestLagSeconds);
    }
}
