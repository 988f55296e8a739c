using System.Diagnostics;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Transport;

namespace EdgeBci.Device.Hosting;

/// <summary>A host that has found every place taken. It gets a silent host's place, or is told why there is none.</summary>
internal sealed class WaitingHost(Duplex host, LinkSlot[] slots)
{
    private const int PauseMilliseconds = 20;

    // A host that is alive sends a request every second.
    private static readonly TimeSpan Silent = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestWait = Silent + TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan TimeToHear = TimeSpan.FromSeconds(5);

    private readonly PacketDecoder _decoder = new(Packet.MinPayload);
    private readonly byte[] _input = new byte[Packet.MinPayload];

    public static bool DismissSilent(LinkSlot[] slots)
    {
        LinkSlot? quietest = slots.Where(slot => slot.Silence >= Silent).MaxBy(slot => slot.Silence);
        quietest?.Detach();
        return quietest != null;
    }

    /// <summary>Returns once the host has a place, or has been sent away.</summary>
    public void Wait()
    {
        for (var waited = Stopwatch.StartNew(); !host.Incoming.HasEnded && waited.Elapsed < LongestWait + TimeToHear;)
        {
            if (slots.Any(slot => slot.TryAttach(host, keepsPlace: false)))
            {
                return;
            }

            if (!DismissSilent(slots))
            {
                // A host repeats its request until it is done or refused, so one that is taken here is not lost.
                Answer(waited.Elapsed < LongestWait ? PacketType.Working : PacketType.Refused);
            }

            Thread.Sleep(PauseMilliseconds);
        }

        host.Dispose();
    }

    private void Answer(PacketType type)
    {
        for (int at = 0, count = host.Incoming.TryTake(_input); at < count;)
        {
            at += _decoder.Feed(_input, at, count - at);
            if (_decoder.HasPacket)
            {
                Send(type, _decoder.Sequence);
            }
        }
    }

    private void Send(PacketType type, int sequence)
    {
        var packet = new ByteWriter(new byte[Packet.MinPayload]);
        packet.Byte((int)type);
        packet.Int16(sequence);
        if (type == PacketType.Refused)
        {
            packet.Byte((int)Refusal.TooManyHosts);
            packet.Int32(slots.Length);
        }

        var encoder = new PacketEncoder(Packet.MinPayload);
        encoder.Begin(packet.Buffer, packet.Position);
        encoder.Step(packet.Position);
        host.Outgoing.TryAdd(encoder.Wire.AsSpan(0, encoder.Length));
    }
}
