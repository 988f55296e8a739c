using System.Device.Gpio;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Nano;

/// <summary>A pin that is high when active. A write was reported to take 300 us, so only changes are written.</summary>
internal sealed class Output : IOutputPin
{
    private readonly GpioPin _pin;
    private bool _active;

    public Output(GpioController gpio, int number)
    {
        _pin = gpio.OpenPin(number, PinMode.Output);
        _pin.Write(PinValue.Low);
    }

    public void Write(bool active)
    {
        if (active != _active)
        {
            _active = active;
            _pin.Write(active ? PinValue.High : PinValue.Low);
        }
    }
}
