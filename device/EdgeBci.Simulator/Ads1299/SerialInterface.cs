namespace EdgeBci.Simulator.Ads1299;

/// <summary>Decodes what is sent to a simulated ADS1299 while its chip select is low (TI SBAS499C, 7.6 and 9.5).</summary>
internal sealed class SerialInterface(SimulatedChip chip, Action<string> report)
{
    private const int PowerOnTicks = 1 << 18;
    private const int ResetTicks = 18;
    private const int DecodeTicks = 4;
    private const int DeselectTicks = 2;

    private long _deselectedAt = long.MinValue / 2;
    private long _busyUntil;

    /// <param name="write">The bytes on data-in.</param>
    /// <param name="read">Filled with the bytes on data-out.</param>
    /// <param name="now">When chip select falls, in nanoseconds.</param>
    /// <param name="byteTime">How long each byte takes.</param>
    public void Exchange(ReadOnlySpan<byte> write, Span<byte> read, long now, long byteTime)
    {
        read.Clear();
        if (chip.PoweredAt == SimulatedChip.Never)
        {
            return;
        }

        long end = now + (write.Length * byteTime);
        CheckTiming(write, now, byteTime, end);
        if (chip.ReadsContinuously)
        {
            ShiftOut(read);
        }

        for (int at = 0; at < write.Length;)
        {
            // Zeros are no command, and a read has done its work once its last bit is out.
            bool acts = write[at] is not (0 or 0x12 or (>= 0x20 and < 0x40));
            at += write[at] == 0 ? 1 : Execute(write[at..], read[at..], now + ((at + 1) * byteTime));
            Require(!acts || (write.Length - at) * byteTime >= DecodeTicks * chip.Tick,
                "chip select raised less than 4 clock periods after a command");
        }

        if (chip.StuckOutput is { } stuck)
        {
            read.Fill(stuck);
        }

        _deselectedAt = end;
    }

    private void CheckTiming(ReadOnlySpan<byte> write, long now, long byteTime, long end)
    {
        Require(now - chip.PoweredAt >= PowerOnTicks * chip.Tick, "access within 2^18 clock periods of power-up");
        Require(now - _deselectedAt >= DeselectTicks * chip.Tick, "chip select high for less than 2 clock periods");
        Require(now >= _busyUntil, "access too soon after a command: RESET needs 18 clock periods, the others 4");
        Require(byteTime >= 8 * 50, "a serial clock above 20 MHz");
        Require(write[0] < 0x20 || byteTime >= DecodeTicks * chip.Tick, "command bytes less than 4 clock periods apart");
        if (write[0] == 0 && chip.ReadsContinuously)
        {
            Require(end + (DecodeTicks * chip.Tick) <= chip.NextConversion,
                "a continuous read that runs into the next conversion");
            Require(!write.ContainsAnyExcept((byte)0), "data-in not low during a read");
        }
        else
        {
            Require(write[0] != 0, "a read outside continuous mode with no RDATA");
        }
    }

    /// <summary>Gives the number of bytes that the command took.</summary>
    private int Execute(ReadOnlySpan<byte> write, Span<byte> read, long now)
    {
        byte opcode = write[0];
        if (chip.InStandby && opcode != 0x02)
        {
            report("a command other than WAKEUP in standby");
            return write.Length;
        }

        if (opcode is >= 0x20 and < 0x60)
        {
            return AccessRegisters(write, read, now);
        }

        Require(now >= _busyUntil, "a command too soon after another");
        _busyUntil = now + (long)((opcode == 0x06 ? ResetTicks : DecodeTicks) * chip.Tick);
        switch (opcode)
        {
            case 0x02 or 0x04:
                chip.InStandby = opcode == 0x04;
                break;
            case 0x06:
                chip.Reset();
                break;
            case 0x08:
                chip.Start(now);
                break;
            case 0x0A:
                chip.Stop();
                break;
            case 0x10 or 0x11:
                chip.ReadsContinuously = opcode == 0x10;
                break;
            case 0x12:
                Require(!chip.ReadsContinuously, "RDATA in continuous read mode");
                ShiftOut(read[1..]);
                break;
            default:
                report($"unknown opcode {opcode:X2}");
                break;
        }

        return 1;
    }

    private int AccessRegisters(ReadOnlySpan<byte> write, Span<byte> read, long now)
    {
        int first = write[0] & 0x1F;
        int count = write.Length < 2 ? 1 : write[1] + 1;
        string? breach = chip.ReadsContinuously ? "register access in continuous read mode, which the chip ignores"
            : write.Length < 2 + count ? "chip select raised in the middle of a command"
            : first + count > ChipRegisters.Count ? "register access past address 17"
            : null;
        if (breach != null)
        {
            report(breach);
            return write.Length;
        }

        for (int i = 0; i < count; i++)
        {
            if (write[0] < 0x40)
            {
                Require(write[2 + i] == 0, "data-in not low during a read");
                read[2 + i] = chip.Registers[first + i];
            }
            else
            {
                chip.Write(first + i, write[2 + i], now);
            }
        }

        return 2 + count;
    }

    private void ShiftOut(Span<byte> read) => chip.Output.AsSpan(0, Math.Min(read.Length, chip.Output.Length)).CopyTo(read);

    private void Require(bool kept, string breach)
    {
        if (!kept)
        {
            report(breach);
        }
    }
}
