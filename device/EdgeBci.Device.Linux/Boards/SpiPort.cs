using System.Device.Spi;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>One ADS1299 on a spidev device, with a plain pin for its chip select if the board needs one.</summary>
internal sealed class SpiPort(SpiDevice device, IOutputPin? chipSelect) : ISpi
{
    public static SpiDevice Open(IHardware hardware, int bus, int chipSelect, int hertz)
    {
        string path = $"/dev/spidev{bus}.{chipSelect}";
        try
        {
            return hardware.OpenSpi(new SpiConnectionSettings(bus, chipSelect) { Mode = SpiMode.Mode1, ClockFrequency = hertz });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BoardException(
                error switch
                {
                    FileNotFoundException or DirectoryNotFoundException =>
                        $"SPI is disabled: there is no {path}. On a Pi, run 'sudo raspi-config nonint do_spi 0' and reboot.",
                    UnauthorizedAccessException => $"Permission denied on {path}. Run 'sudo adduser $USER spi' and log in again.",
                    _ => $"{path} cannot be opened. Close any other program that uses it. ({error.Message})",
                },
                error);
        }
    }

    public void Transfer(byte[] write, byte[] read)
    {
        chipSelect?.Write(true);
        try
        {
            device.TransferFullDuplex(write, read);
        }
        catch (IOException)
        {
            // The driver takes zeros for a lost frame, and for a missing amplifier if they last.
            Array.Clear(read);
        }

        chipSelect?.Write(false);
    }
}
