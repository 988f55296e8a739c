namespace EdgeBci.Device.Ads1299;

/// <summary>The ADS1299's commands (TI SBAS499C, 9.5.3).</summary>
internal enum Opcode
{
    Wakeup = 0x02,
    Reset = 0x06,
    Start = 0x08,
    Stop = 0x0A,
    ReadContinuously = 0x10,
    StopReadingContinuously = 0x11,
    ReadData = 0x12,
    ReadRegisters = 0x20,
    WriteRegisters = 0x40,
}
