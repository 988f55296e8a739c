using System;

namespace EdgeBci.Core.Bytes;

/// <summary>Writes little-endian values into a buffer that the caller has made large enough.</summary>
internal sealed class ByteWriter(byte[] buffer)
{
    public byte[] Buffer { get; } = buffer;

    public int Position { get; set; }

    public void Byte(int value) => Buffer[Position++] = (byte)value;

    public void Int16(int value)
    {
        byte[] b = Buffer;
        int at = Position;
        b[at] = (byte)value;
        b[at + 1] = (byte)(value >> 8);
        Position = at + 2;
    }

    public void Int32(int value)
    {
        byte[] b = Buffer;
        int at = Position;
        b[at] = (byte)value;
        b[at + 1] = (byte)(value >> 8);
        b[at + 2] = (byte)(value >> 16);
        b[at + 3] = (byte)(value >> 24);
        Position = at + 4;
    }

    public void Int64(long value)
    {
        Int32((int)value);
        Int32((int)(value >> 32));
    }

    /// <summary>A length byte, then up to 255 bytes of UTF-8.</summary>
    public void Text(byte[] utf8)
    {
        Byte(utf8.Length);
        Bytes(utf8, 0, utf8.Length);
    }

    public void Bytes(byte[] bytes, int offset, int count)
    {
        Array.Copy(bytes, offset, Buffer, Position, count);
        Position += count;
    }
}
