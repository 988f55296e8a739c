// The part of nanoFramework.System.Device.Gpio that the firmware calls. Only the signatures matter.
namespace System.Device.Gpio;

internal enum PinMode
{
    InputPullUp,
    Output,
}

internal readonly struct PinValue
{
    public static PinValue High => default;

    public static PinValue Low => default;

    public static explicit operator int(PinValue value) => throw new NotImplementedException();
}

internal abstract class GpioPin
{
    public abstract PinValue Read();

    public abstract void Write(PinValue value);
}

internal sealed class GpioController
{
    public GpioPin OpenPin(int pinNumber, PinMode mode) => throw new NotImplementedException();
}
