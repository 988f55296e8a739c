using System.Device.Spi;
using EdgeBci.Device.Ports;
using nanoFramework.Hardware.Esp32;

namespace EdgeBci.Device.Nano;

/// <summary>The ADS1299, on the ESP32's first SPI bus.</summary>
internal sealed class Esp32Spi : ISpi
{
    private readonly SpiDevice _device;

    public Esp32Spi()
    {
        Configuration.SetPinFunction(Wiring.SpiClock, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(Wiring.SpiIn, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(Wiring.SpiOut, DeviceFunction.SPI1_MOSI);
        _device = SpiDevice.Create(
            new SpiConnectionSettings(1, Wiring.ChipSelect) { Mode = SpiMode.Mode1, ClockFrequency = Wiring.SpiHertz });
    }

    public void Transfer(byte[] write, byte[] read) => _device.TransferFullDuplex(write, read);
}
