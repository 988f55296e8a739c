using System;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Conformance;

/// <summary>
/// Just enough of an ADS1299 to satisfy the driver, with its own time. It plays seeded noise on electrode offsets, with a rhythm
/// that changes sides, and one of each fault at fixed frames. The strict simulator is not portable.
/// </summary>
internal sealed class ScriptedChip : ISpi, IInputPin, IClock
{
    // Half a percent slow.
    private const int PeriodMicroseconds = 4020;
    private const int FrameBytes = 27;

    private readonly byte[] _registers = new byte[Register.Count];
    private long _due;
    private int _frame;
    private int _random = 1;

    public ScriptedChip()
    {
        _registers[Register.Id] = 0x3E;
        Amplifier = new Ads1299Amplifier(new Ads1299Wiring(this, this) { IsSimulated = true }, new Ads1299Settings(), this);
    }

    public IAmplifier Amplifier { get; }

    public long Microseconds { get; private set; }

    public bool IsActive => (Microseconds += PeriodMicroseconds / 4) >= _due;

    public void Delay(int microseconds) => Microseconds += microseconds;

    public void Wait(int microseconds)
    {
    }

    public void Transfer(byte[] write, byte[] read)
    {
        int opcode = write[0];
        if (write.Length == FrameBytes)
        {
            Convert(read);
        }
        else if (opcode >= (int)Opcode.WriteRegisters)
        {
            Array.Copy(write, 2, _registers, opcode & 0x1F, write[1] + 1);
        }
        else if (opcode >= (int)Opcode.ReadRegisters)
        {
            Array.Copy(_registers, opcode & 0x1F, read, 2, write.Length - 2);
        }
        else if (opcode == (int)Opcode.Start)
        {
            _due = Microseconds + (4 * PeriodMicroseconds);
        }
    }

    private static void Put(byte[] bytes, int at, int word)
    {
        bytes[at] = (byte)(word >> 16);
        bytes[at + 1] = (byte)(word >> 8);
        bytes[at + 2] = (byte)word;
    }

    private void Convert(byte[] bytes)
    {
        for (; _due <= Microseconds; _due += PeriodMicroseconds)
        {
            _frame++;
        }

        bool lifted = _frame is >= 3000 and < 4000;
        Put(bytes, 0, _frame == 1500 ? 0 : lifted ? 0xC20000 : 0xC00000);
        for (int c = 0; c < 8; c++)
        {
            Put(bytes, 3 + (3 * c), lifted && c == 5 ? -0x800000 : Sample(c));
        }

        // The reader stalls.
        Microseconds += _frame == 1100 ? 30_000 : 0;
    }

    private int Sample(int c)
    {
        _random = (_random * 1664525) + 1013904223;
        int noise = _random >> 22;
        int source = _registers[Register.Channel1 + c] & 7;
        if (source != 0)
        {
            return (noise >> 6) + (source == 1 ? 0 : (_frame & 128) == 0 ? 83886 : -83886);
        }

        int rhythm = c == ((_frame & 1024) == 0 ? 2 : 4) ? ((_frame & 8) == 0 ? 400 : -400) : 0;
        int tone = _registers[Register.LeadOff] == 0 ? 0 : ((_frame & 4) == 0 ? 2000 : -2000) << c;
        int step = c == 0 && _frame >= 5500 ? 2_000_000 : 0;
        return ((c - 4) * 1_500_000) + step + tone + ((noise + rhythm) * (_frame < 7000 ? 1 : 4));
    }
}
