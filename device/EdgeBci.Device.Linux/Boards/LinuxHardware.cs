using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.Pwm;
using System.Device.Spi;
using System.Runtime.InteropServices;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// The real machine. The library's own choice of driver knows one libgpiod only, and guesses the chip from the Pi's model.
/// </summary>
internal sealed class LinuxHardware : IHardware
{
    public IClock Clock { get; } = new SystemClock();

    // Version 2 of libgpiod is libgpiod.so.3, and version 1 is libgpiod.so.2.
    private static bool HasVersion2 => NativeLibrary.TryLoad("libgpiod.so.3", out _)
        || (NativeLibrary.TryLoad("libgpiod.so.2", out _) ? false : throw new DllNotFoundException("libgpiod"));

    public IList<GpioChipInfo> GpioChips()
    {
        string[] files = OperatingSystem.IsLinux() ? Directory.GetFiles("/dev", "gpiochip*") : [];
        Array.ForEach(files, Probe);
        return files.Length == 0 ? [] : HasVersion2 ? LibGpiodV2Driver.GetAvailableChips() : LibGpiodDriver.GetAvailableChips();
    }

    public GpioDriver OpenGpio(int chip) => HasVersion2 ? new LibGpiodV2Driver(chip) : new LibGpiodDriver(chip);

    public SpiDevice OpenSpi(SpiConnectionSettings settings)
    {
        Probe($"/dev/spidev{settings.BusId}.{settings.ChipSelectLine}");
        return SpiDevice.Create(settings);
    }

    public PwmChannel OpenPwm(int chip, int channel) => PwmChannel.Create(chip, channel);

    // The libraries fail later, and with one exception for every cause.
    private static void Probe(string path) =>
        File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
}
