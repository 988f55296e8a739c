using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>Encodes and sends one packet at a time, as fast as the link takes it. A reply goes before any event.</summary>
internal sealed class Transmitter(ILink link, EventQueue events, DeviceParts parts)
{
    private readonly PacketEncoder _encoder = new(parts.MaxPayload);
    private readonly int _slice = parts.SliceBytes;
    private readonly bool _drains = !parts.IsMicrocontroller;
    private ByteWriter? _reply;
    private ByteWriter? _encoding;
    private int _sent;

    /// <summary>Whether the reply's bytes are still needed, so that no new request can be taken.</summary>
    public bool HoldsReply => _reply != null;

    public void Send(Reply reply) => _reply = reply.Writer;

    /// <summary>False if there was nothing to send, or no room for it. Only a microcontroller stops after one slice.</summary>
    public bool Step()
    {
        bool worked = Slice();
        while (worked && _drains && Slice())
        {
        }

        return worked;
    }

    private bool Slice()
    {
        if (_encoding == null && _sent == _encoder.Length)
        {
            _encoding = _reply ?? events.Next;
            if (_encoding == null)
            {
                return false;
            }

            _encoder.Begin(_encoding.Buffer, _encoding.Position);
            _sent = 0;
        }

        if (_encoding == null)
        {
            int written = link.Write(_encoder.Wire, _sent, _encoder.Length - _sent);
            _sent += written;
            return written > 0;
        }

        if (_encoder.Step(_slice))
        {
            if (_encoding == events.Next)
            {
                events.Remove();
            }

            _reply = _encoding == _reply ? null : _reply;
            _encoding = null;
        }

        return true;
    }
}
