using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>Finds packets in a byte stream. Whatever came before, it is in step again at the next zero byte.</summary>
internal sealed class PacketDecoder(int maxPayload)
{
    /// <summary>The last packet: its payload starts at <see cref="Packet.HeaderBytes"/>. It holds until the next feed.</summary>
    public readonly byte[] Bytes = new byte[Packet.HeaderBytes + maxPayload + Packet.CrcBytes];

    // The CRC-32 of any message followed by its own CRC.
    private const int CrcResidue = 0x2144DF1C;

    private int _length;
    private int _checked;
    private int _crc;
    private int _runLeft;
    private bool _zeroDue;
    private bool _overlong;

    /// <summary>Whether the last feed ended on a whole, undamaged packet.</summary>
    public bool HasPacket { get; private set; }

    public PacketType Type => (PacketType)Bytes[0];

    public int Sequence => Bytes[1] | (Bytes[2] << 8);

    public int PayloadLength { get; private set; }

    /// <summary>Stretches between zero bytes that were not packets.</summary>
    public long Rejected { get; private set; }

    /// <summary>Takes bytes up to and including the first zero, and returns how many it took.</summary>
    public int Feed(byte[] input, int offset, int count)
    {
        int taken = Unstuff(input, offset, offset + count) - offset;
        _crc = Crc32.Append(_crc, Bytes, _checked, _length - _checked);
        _checked = _length;
        HasPacket = false;
        if (taken == count)
        {
            return taken;
        }

        HasPacket = _crc == CrcResidue && _runLeft == 0 && !_overlong && _length >= Packet.HeaderBytes + Packet.CrcBytes;
        if (HasPacket)
        {
            PayloadLength = _length - Packet.HeaderBytes - Packet.CrcBytes;
        }
        else if (_length > 0 || _zeroDue || _runLeft > 0)
        {
            Rejected++;
        }

        Clear();
        return taken + 1;
    }

    /// <summary>Forgets a packet that has only partly come.</summary>
    public void Clear()
    {
        _length = 0;
        _checked = 0;
        _crc = 0;
        _runLeft = 0;
        _zeroDue = false;
        _overlong = false;
    }

    private int Unstuff(byte[] input, int at, int end)
    {
        byte[] bytes = Bytes;
        int length = _length;
        int runLeft = _runLeft;
        for (; at < end; at++)
        {
            int value = input[at];
            if (value == 0)
            {
                break;
            }

            if (runLeft > 0)
            {
                runLeft--;
            }
            else
            {
                bool zeroDue = _zeroDue;
                runLeft = value - 1;
                _zeroDue = value != Packet.FullRunCode;
                if (!zeroDue)
                {
                    continue;
                }

                value = 0;
            }

            if (length < bytes.Length)
            {
                bytes[length++] = (byte)value;
            }
            else
            {
                _overlong = true;
            }
        }

        _length = length;
        _runLeft = runLeft;
        return at;
    }
}
