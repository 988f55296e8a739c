using System.Device.Gpio;

namespace EdgeBci.Device.Linux.Boards;

internal static class GpioInputs
{
    /// <summary>An input with the chip's pull-up, where it has one.</summary>
    public static GpioPin OpenPulledUp(this GpioController gpio, int pin) =>
        gpio.OpenPin(pin, gpio.IsPinModeSupported(pin, PinMode.InputPullUp) ? PinMode.InputPullUp : PinMode.Input);
}
