using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Simulator.Mishaps;

/// <summary>The power has gone. Whatever was using the flash is dead; only the flash itself is left.</summary>
internal sealed class PowerCutException() : Exception("The simulated power was cut.");

/// <summary>
/// Storage that behaves like raw flash and can lose its power. A write erases its slot and then programs it, a byte at a time,
/// and the byte at which the power goes is left with only some of its bits changed.
/// </summary>
internal sealed class SimulatedFlash : IStorage
{
    private const byte Erased = 0xFF;
    private const byte HalfTheBits = 0x5A;

    private readonly byte[]?[] _slots = new byte[]?[4];

    /// <summary>How many more bytes can be erased or programmed before the power goes.</summary>
    public long PowerLeft { get; set; } = long.MaxValue;

    /// <summary>Worn out: writes say that they succeed, but one bit does not take.</summary>
    public bool Worn { get; set; }

    /// <summary>Writes fail, and change nothing.</summary>
    public bool ReadOnly { get; set; }

    public int Writes { get; private set; }

    /// <summary>The bytes themselves, for a test to damage.</summary>
    public byte[]? this[int slot]
    {
        get => _slots[slot];
        set => _slots[slot] = value;
    }

    /// <summary>The same contents, with the power back on.</summary>
    public SimulatedFlash Copy()
    {
        var copy = new SimulatedFlash();
        for (int slot = 0; slot < _slots.Length; slot++)
        {
            copy._slots[slot] = Read(slot);
        }

        return copy;
    }

    public byte[]? Read(int slot) => _slots[slot]?.ToArray();

    public void BeginWrite(int slot, byte[] bytes)
    {
        if (ReadOnly)
        {
            return;
        }

        Writes++;
        byte[] old = _slots[slot] ?? [];
        byte[] cells = _slots[slot] = [.. old, .. Enumerable.Repeat(Erased, Math.Max(0, bytes.Length - old.Length))];
        for (int i = 0; i < old.Length; i++)
        {
            Change(ref cells[i], Erased);
        }

        for (int i = 0; i < bytes.Length; i++)
        {
            Change(ref cells[i], bytes[i]);
        }

        cells[bytes.Length / 2] ^= Worn ? (byte)1 : (byte)0;
    }

    /// <summary>The power can also go between the last byte and the acknowledgement.</summary>
    public Progress Poll() => ReadOnly ? Progress.Failed : PowerLeft-- > 0 ? Progress.Done : throw new PowerCutException();

    private void Change(ref byte cell, byte value)
    {
        if (PowerLeft-- <= 0)
        {
            cell = (byte)((cell & ~HalfTheBits) | (value & HalfTheBits));
            throw new PowerCutException();
        }

        cell = value;
    }
}
