using System.Diagnostics;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Hosting;

/// <summary>Real time, on any host that runs .NET.</summary>
internal sealed class SystemClock : IClock
{
    private const int ShortestSleepMicroseconds = 1000;

    private readonly long _start = Stopwatch.GetTimestamp();

    public long Microseconds => Stopwatch.GetElapsedTime(_start).Ticks / TimeSpan.TicksPerMicrosecond;

    public void Delay(int microseconds)
    {
        long end = Microseconds + microseconds;
        if (microseconds >= ShortestSleepMicroseconds)
        {
            Thread.Sleep((microseconds + 999) / 1000);
        }

        while (Microseconds <= end)
        {
            Thread.SpinWait(8);
        }
    }
}
