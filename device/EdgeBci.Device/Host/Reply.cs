using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>
/// The answer to a host's latest request. It is kept, so that a repeated request is answered and not done twice.
/// </summary>
internal sealed class Reply(int maxPayload)
{
    /// <summary>The packet so far. Handlers append the payload.</summary>
    public ByteWriter Writer { get; } = new(new byte[Packet.HeaderBytes + maxPayload]);

    public int Room => Writer.Buffer.Length - Writer.Position;

    public void Begin(PacketType type, int sequence)
    {
        Writer.Position = 0;
        Writer.Byte((int)type);
        Writer.Int16(sequence);
    }

    public Progress Refuse(Refusal refusal, int detail = 0)
    {
        Writer.Buffer[0] = (byte)PacketType.Refused;
        Writer.Position = Packet.HeaderBytes;
        Writer.Byte((int)refusal);
        Writer.Int32(detail);
        return Progress.Failed;
    }
}
