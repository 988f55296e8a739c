using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// The machine under the adapters. A device file that is missing is a <see cref="FileNotFoundException"/>, one that is forbidden
/// an <see cref="UnauthorizedAccessException"/>, and no libgpiod a <see cref="DllNotFoundException"/>.
/// </summary>
internal interface IHardware
{
    IClock Clock { get; }

    IList<GpioChipInfo> GpioChips();

    GpioDriver OpenGpio(int chip);

    SpiDevice OpenSpi(SpiConnectionSettings settings);

    PwmChannel OpenPwm(int chip, int channel);
}
