using System.Device.Gpio;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Nano;

/// <summary>DRDY, or a button to ground.</summary>
internal sealed class ActiveLowInput(GpioController gpio, int number) : IInputPin
{
    private readonly GpioPin _pin = gpio.OpenPin(number, PinMode.InputPullUp);

    // A PinValue lives on the heap, and is cloned each time it is passed. Comparing two makes several more than a cast does.
    public bool IsActive => (int)_pin.Read() == 0;

    public void Wait(int microseconds)
    {
    }
}
