using System;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>The commands and registers of one chip, with the pauses that its data sheet asks for (TI SBAS499C, 9.5).</summary>
internal sealed class Ads1299Chip(ISpi spi, IClock clock)
{
    // 4 and 18 periods of the slowest clock that the chip accepts, 1.5 MHz.
    private const int CommandMicroseconds = 3;
    private const int ResetMicroseconds = 13;

    // Chip select must stay low for 4 clock periods after a command, and SPI controllers raise it at once. So a zero, which is
    // no command, follows each: at 3.9 MHz or less it lasts long enough.
    private const int HoldBytes = 1;

    // These read back what the pins do, not what was written.
    private const int BiasStatusBit = 0x01;
    private const int GpioLevelBits = 0xF0;

    private readonly byte[] _opcode = new byte[1 + HoldBytes];
    private readonly byte[] _ignored = new byte[1 + HoldBytes];

    public void Send(Opcode opcode)
    {
        // A frame may have been read just now, and chip select must rest in between.
        clock.Delay(CommandMicroseconds);
        _opcode[0] = (byte)opcode;
        spi.Transfer(_opcode, _ignored);
        clock.Delay(opcode == Opcode.Reset ? ResetMicroseconds : CommandMicroseconds);
    }

    /// <summary>Resets the chip from whatever state an earlier program left it in, and checks its ID.</summary>
    public AmplifierFault Identify(int channels)
    {
        Send(Opcode.Wakeup);
        Send(Opcode.Reset);
        Send(Opcode.StopReadingContinuously);
        int id = Read(Register.Id, 1)[2];
        if (id == 0x00 || id == 0xFF)
        {
            return AmplifierFault.NoAmplifier;
        }

        // The top three bits are a revision, which may change.
        if ((id & 0x1C) != 0x1C || (id & 3) == 3)
        {
            return AmplifierFault.WrongChip;
        }

        return 4 + (2 * (id & 3)) == channels ? AmplifierFault.None : AmplifierFault.WrongChannelCount;
    }

    /// <summary>Writes a <see cref="RegisterImage"/>. False unless it reads back the same.</summary>
    public bool Apply(byte[] image) =>
        WriteAndVerify(image, Register.Config1, Register.LeadOffFlip) && WriteAndVerify(image, Register.Gpio, Register.Config4);

    private bool WriteAndVerify(byte[] image, int first, int last)
    {
        int count = last - first + 1;
        byte[] request = Request(Opcode.WriteRegisters, first, count);
        Array.Copy(image, first, request, 2, count);
        Exchange(request);

        byte[] reply = Read(first, count);
        for (int address = first; address <= last; address++)
        {
            int readOnly = address == Register.Config3 ? BiasStatusBit : address == Register.Gpio ? GpioLevelBits : 0;
            if (((reply[2 + address - first] ^ image[address]) & ~readOnly) != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The values start at index 2.</summary>
    private byte[] Read(int first, int count) => Exchange(Request(Opcode.ReadRegisters, first, count));

    private static byte[] Request(Opcode opcode, int first, int count)
    {
        byte[] request = new byte[2 + count + (opcode == Opcode.WriteRegisters ? HoldBytes : 0)];
        request[0] = (byte)((int)opcode | first);
        request[1] = (byte)(count - 1);
        return request;
    }

    private byte[] Exchange(byte[] request)
    {
        byte[] reply = new byte[request.Length];
        spi.Transfer(request, reply);
        clock.Delay(CommandMicroseconds);
        return reply;
    }
}
