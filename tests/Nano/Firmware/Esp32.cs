// The part of nanoFramework.Hardware.Esp32 that the firmware calls. Only the signatures matter.
namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    SPI1_CLOCK,
    SPI1_MISO,
    SPI1_MOSI,
    COM2_RX,
    COM2_TX,
}

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => throw new System.NotImplementedException();
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => throw new System.NotImplementedException();
}
