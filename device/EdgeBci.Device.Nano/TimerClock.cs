using EdgeBci.Device.Ports;
using nanoFramework.Hardware.Esp32;

namespace EdgeBci.Device.Nano;

/// <summary>The ESP32's microseconds since boot. A reading is one native call, and allocates nothing.</summary>
internal sealed class TimerClock : IClock
{
    // The interpreter goes on treating a ulong as unsigned after a cast, until it has been stored in an array.
    private readonly long[] _signed = new long[1];

    /// <summary>The last reading again, which takes no native call.</summary>
    public IClock Latest => new Reading(this);

    public long Microseconds
    {
        get
        {
            _signed[0] = (long)HighResTimer.GetCurrent();
            return _signed[0];
        }
    }

    public void Delay(int microseconds)
    {
        long end = Microseconds + microseconds;
        while (Microseconds <= end)
        {
        }
    }

    private sealed class Reading(TimerClock clock) : IClock
    {
        public long Microseconds => clock._signed[0];

        public void Delay(int microseconds) => clock.Delay(microseconds);
    }
}
