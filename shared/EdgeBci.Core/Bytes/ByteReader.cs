using System;

namespace EdgeBci.Core.Bytes;

/// <summary>
/// Reads little-endian values. Past the end it gives zeros and sets <see cref="Failed"/>, so callers check once.
/// </summary>
internal sealed class ByteReader
{
    private byte[] _bytes;
    private int _end;

    public ByteReader(byte[] bytes, int offset, int count)
    {
        _bytes = bytes;
        Reset(bytes, offset, count);
    }

    public int Position { get; private set; }

    public int Remaining => _end - Position;

    public bool Failed { get; private set; }

    public void Reset(byte[] bytes, int offset, int count)
    {
        _bytes = bytes;
        _end = offset + count;
        Position = offset;
        Failed = false;
    }

    public int Byte() => Skip(1) ? _bytes[Position - 1] : 0;

    /// <summary>The byte that lies so far ahead, or zero past the end. Reads nothing.</summary>
    public int Peek(int ahead) => ahead < Remaining ? _bytes[Position + ahead] : 0;

    public int UInt16() => Int16() & 0xFFFF;

    public int Int16()
    {
        int at = Position;
        return Skip(2) ? ((sbyte)_bytes[at + 1] << 8) | _bytes[at] : 0;
    }

    public int Int32()
    {
        byte[] b = _bytes;
        int at = Position;
        return Skip(4) ? ((sbyte)b[at + 3] << 24) | (b[at + 2] << 16) | (b[at + 1] << 8) | b[at] : 0;
    }

    public long Int64()
    {
        int low = Int32();
        long high = Int32();

        // The low half is sign-extended, so a negative one has borrowed from the high half.
        return ((low < 0 ? high + 1 : high) << 32) + low;
    }

    /// <summary>A length byte, then that many bytes of UTF-8. Allocates.</summary>
    public byte[] Text() => Bytes(Byte());

    /// <summary>Allocates, but never more than the input holds.</summary>
    public byte[] Bytes(int count)
    {
        int at = Position;
        byte[] copy = new byte[Skip(count) ? count : 0];
        Array.Copy(_bytes, at, copy, 0, copy.Length);
        return copy;
    }

    /// <summary>Whether the next <paramref name="count"/> bytes end in the CRC-32 of the others. Reads nothing.</summary>
    public bool EndsInCrc(int count) => count >= 4 && count <= Remaining && Crc32.Of(_bytes, Position, count) == Crc32.Residue;

    public bool Skip(int count)
    {
        if (count < 0 || count > _end - Position)
        {
            Failed = true;
            return false;
        }

        Position += count;
        return true;
    }
}
