namespace EdgeBci.Simulator.Ads1299;

/// <summary>
/// A simulated ADS1299's registers and the rules for writing them (TI SBAS499C, 9.6). It shares no constant with the driver, so
/// that a mistake in one shows against the other.
/// </summary>
internal sealed class ChipRegisters
{
    public const int Count = 0x18;

    private const int FirstChannel = 0x05;

    // By address: the value after a reset, and the bits that must be written as they are then.
    private static readonly byte[] Defaults =
        Convert.FromHexString("0096C06000" + "6161616161616161" + "00000000000000" + "0F000000");
    private static readonly byte[] Reserved =
        Convert.FromHexString("0098E86010" + "0000000000000000" + "00000000000000" + "00DFFFF5");
    private static readonly int[] GainOfCode = [1, 2, 4, 6, 8, 12, 24, 24];

    private readonly byte[] _values = new byte[Count];
    private readonly int _channels;

    public ChipRegisters(int channels)
    {
        _channels = channels;
        Id = (byte)(0x3C + ((channels - 4) / 2));
        Reset();
    }

    public byte Id { get; set; }

    /// <summary>Clock periods in a conversion.</summary>
    public int Period => 128 << (_values[0x01] & 7);

    public bool ClockOut => Bit(0x01, 5);

    public bool ReferenceOn => Bit(0x03, 7);

    public bool Srb1 => Bit(0x15, 5);

    public bool SingleShot => Bit(0x17, 3);

    public bool ComparatorsOn => Bit(0x17, 1);

    public byte this[int address] => address == 0 ? Id : _values[address];

    public bool Bit(int address, int bit) => ((_values[address] >> bit) & 1) != 0;

    public bool PoweredDown(int channel) => Bit(FirstChannel + channel, 7);

    public bool Srb2(int channel) => Bit(FirstChannel + channel, 3);

    public int Gain(int channel) => GainOfCode[(_values[FirstChannel + channel] >> 4) & 7];

    public int Multiplexer(int channel) => _values[FirstChannel + channel] & 7;

    public void Reset()
    {
        Defaults.CopyTo(_values, 0);
        Array.Clear(_values, FirstChannel + _channels, 8 - _channels);
    }

    public void SetLeadOffStatus(int p, int n) => (_values[0x12], _values[0x13]) = ((byte)p, (byte)n);

    /// <summary>Stores the value, and names the rule that it breaks, if any.</summary>
    public string? Write(int address, byte value)
    {
        if (address is 0x00 or 0x12 or 0x13)
        {
            return "is read-only";
        }

        _values[address] = (byte)(value & Writable(address));
        if (((value ^ Defaults[address]) & Reserved[address]) != 0)
        {
            return "has a wrong reserved bit";
        }

        return address switch
        {
            0x01 when (value & 7) == 7 => "selects the reserved data rate",
            0x02 when (value & 3) == 2 => "selects the forbidden test frequency",
            0x04 when (value & 0x08) != 0 => "selects a lead-off current of microamperes, which must never reach a person",
            >= 0x05 and <= 0x0C when (value & 0x70) == 0x70 => "selects the forbidden gain",
            >= 0x05 and <= 0x0C when value >= 0x80 && (value & 7) != 1 => "powers a channel down without shorting its input",
            _ => null,
        };
    }

    private int Writable(int address) => address switch
    {
        0x03 => 0xFE,
        >= 0x05 and <= 0x0C => address - FirstChannel < _channels ? 0xFF : 0,
        >= 0x0D and <= 0x11 => (1 << _channels) - 1,
        _ => 0xFF,
    };
}
