using System.Device.Gpio;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// DRDY. Its level says that a frame waits. Its edges only wake the reader, so one that is late or lost costs no frame.
/// </summary>
internal sealed class DataReadyLine : IInputPin, IDisposable
{
    private const int LongestSleepMilliseconds = 2;

    private readonly GpioController _gpio;
    private readonly int _pin;
    private readonly AutoResetEvent _fell = new(false);

    public DataReadyLine(GpioController gpio, int pin)
    {
        _gpio = gpio;
        _pin = pin;

        // With the pull-up, a wire that has come off reads as no data.
        gpio.OpenPulledUp(pin);
        gpio.RegisterCallbackForPinValueChangedEvent(pin, PinEventTypes.Falling, OnFalling);
    }

    public bool IsActive => _gpio.Read(_pin) == PinValue.Low;

    public void Wait(int microseconds)
    {
        if (microseconds > 0 && !IsActive)
        {
            _fell.WaitOne(Math.Min((microseconds + 999) / 1000, LongestSleepMilliseconds));
        }
    }

    public void Dispose()
    {
        _gpio.UnregisterCallbackForPinValueChangedEvent(_pin, OnFalling);
        _fell.Dispose();
    }

    private void OnFalling(object sender, PinValueChangedEventArgs edge) => _fell.Set();
}
