// The part of nanoFramework.System.Device.Spi that the firmware calls. Only the signatures matter.
namespace System.Device.Spi;

internal enum SpiMode
{
    Mode1,
}

internal sealed class SpiConnectionSettings
{
    public SpiConnectionSettings(int busId, int chipSelectLine = -1) => throw new NotImplementedException();

    public SpiMode Mode { get; set; }

    public int ClockFrequency { get; set; }
}

internal sealed class SpiDevice
{
    public static SpiDevice Create(SpiConnectionSettings settings) => throw new NotImplementedException();

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer) => throw new NotImplementedException();
}
