using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>Turns a packet into wire bytes, a slice at a time, so that an interpreter can sample in between.</summary>
internal sealed class PacketEncoder(int maxPayload)
{
    public readonly byte[] Wire = new byte[Packet.WireBytes(maxPayload)];

    private readonly byte[] _trailer = new byte[Packet.CrcBytes];
    private byte[] _packet = new byte[0];
    private int _next;
    private int _end;
    private int _crc;
    private int _codeAt;

    /// <summary>How much of <see cref="Wire"/> is filled. It is final once <see cref="Step"/> has returned true.</summary>
    public int Length { get; private set; }

    /// <summary>Starts on a header and payload, which must not change until they are encoded.</summary>
    public void Begin(byte[] packet, int count)
    {
        _packet = packet;
        _next = 0;
        _end = count;
        _crc = 0;

        // The leading zero cuts off any noise that came before.
        Wire[0] = 0;
        _codeAt = 1;
        Length = 2;
    }

    /// <summary>Encodes up to this many bytes. True when the packet is complete.</summary>
    public bool Step(int budget)
    {
        int count = _end - _next < budget ? _end - _next : budget;
        _crc = Crc32.Append(_crc, _packet, _next, count);
        Stuff(_packet, _next, count);
        _next += count;
        if (_next < _end)
        {
            return false;
        }

        for (int i = 0; i < Packet.CrcBytes; i++)
        {
            _trailer[i] = (byte)(_crc >> (8 * i));
        }

        Stuff(_trailer, 0, Packet.CrcBytes);
        Wire[_codeAt] = (byte)(Length - _codeAt);
        Wire[Length++] = 0;
        return true;
    }

    private void Stuff(byte[] bytes, int offset, int count)
    {
        byte[] wire = Wire;
        int at = Length;
        int codeAt = _codeAt;
        int end = offset + count;
        for (int i = offset; i < end; i++)
        {
            int value = bytes[i];
            if (value != 0)
            {
                wire[at++] = (byte)value;
                if (at - codeAt < Packet.FullRunCode)
                {
                    continue;
                }
            }

            wire[codeAt] = (byte)(at - codeAt);
            codeAt = at++;
        }

        Length = at;
        _codeAt = codeAt;
    }
}
