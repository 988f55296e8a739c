using System.Device.Gpio;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Nano;

/// <summary>DRDY, or a button to ground.</summary>
internal sealed class ActiveLowInput(GpioController gpio, int number) : IInputPin
{
    private readonly GpioPin _pin = gpio.OpenPin(number, PinMode.InputPullUp);

    public bool IsActive => _pin.Read() == PinValue.Low;

    public void Wait(int microseconds)
    {
    }
}
