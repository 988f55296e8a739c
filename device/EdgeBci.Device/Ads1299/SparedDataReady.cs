using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>DRDY, left unread until its next edge is nearly due.</summary>
internal sealed class SparedDataReady(IInputPin pin, ConversionTimer timer, IClock clock) : IInputPin
{
    private bool _due;

    public bool IsActive
    {
        get
        {
            if (!_due && clock.Microseconds - timer.Edge < timer.Quiet)
            {
                return false;
            }

            _due = !pin.IsActive;
            return !_due;
        }
    }

    public void Wait(int microseconds) => pin.Wait(microseconds);
}
