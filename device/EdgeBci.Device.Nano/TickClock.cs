using System;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Nano;

/// <summary>The ESP32's time of day, which counts microseconds. Nothing here sets it, so it only runs forward.</summary>
internal sealed class TickClock : IClock
{
    private readonly long _start = DateTime.UtcNow.Ticks;

    public long Microseconds => (DateTime.UtcNow.Ticks - _start) / 10;

    public void Delay(int microseconds)
    {
        long end = Microseconds + microseconds;
        while (Microseconds <= end)
        {
        }
    }
}
