using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Device.Store;

/// <summary>What one slot holds: magic, format version, a spare word, sequence number, length, payload, CRC-32.</summary>
internal sealed class SlotRecord
{
    public const int HeaderBytes = 16;

    private const int Magic = 0x53494245; // "EBIS"
    private const int FormatVersion = 1;
    private const int CrcBytes = 4;

    private int _sealed;
    private int _crc;

    /// <summary>A record whose payload is still to be filled in, and then sealed.</summary>
    public SlotRecord(int length)
    {
        Bytes = new byte[HeaderBytes + length + CrcBytes];
        Length = length;
    }

    private SlotRecord(byte[] bytes, int length, int sequence)
    {
        Bytes = bytes;
        Length = length;
        Sequence = sequence;
    }

    /// <summary>The whole record. The payload starts at <see cref="HeaderBytes"/>.</summary>
    public byte[] Bytes { get; }

    /// <summary>Of the payload.</summary>
    public int Length { get; }

    public int Sequence { get; private set; }

    /// <summary>The payload's last four bytes, which in a model are its checksum.</summary>
    public int LastWord => new ByteReader(Bytes, HeaderBytes + Length - 4, 4).Int32();

    /// <summary>Null unless the bytes begin with a whole record. Erased flash may follow it.</summary>
    public static SlotRecord? Parse(byte[] bytes)
    {
        var reader = new ByteReader(bytes, 0, bytes.Length);
        bool known = reader.Int32() == Magic && reader.UInt16() == FormatVersion && reader.Skip(2);
        int sequence = reader.Int32();
        int length = reader.Int32();
        if (!known || !reader.Skip(length))
        {
            return null;
        }

        bool whole = reader.Int32() == Crc32.Of(bytes, 0, HeaderBytes + length) && !reader.Failed;
        return whole ? new SlotRecord(bytes, length, sequence) : null;
    }

    public SlotRecord Copy()
    {
        var copy = new SlotRecord(Length);
        Array.Copy(Bytes, HeaderBytes, copy.Bytes, HeaderBytes, Length);
        return copy;
    }

    public void BeginSeal(int sequence)
    {
        var writer = new ByteWriter(Bytes);
        writer.Int32(Magic);
        writer.Int16(FormatVersion);
        writer.Int16(0);
        writer.Int32(sequence);
        writer.Int32(Length);
        Sequence = sequence;
        _sealed = 0;
        _crc = 0;
    }

    /// <summary>Takes up to this many bytes into the CRC. True when the record is ready to write.</summary>
    public bool Seal(int budget)
    {
        int left = HeaderBytes + Length - _sealed;
        int count = left < budget ? left : budget;
        _crc = Crc32.Append(_crc, Bytes, _sealed, count);
        _sealed += count;
        if (count == left)
        {
            new ByteWriter(Bytes) { Position = _sealed }.Int32(_crc);
        }

        return count == left;
    }
}
