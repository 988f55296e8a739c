using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings.Tests.Files;

namespace EdgeBci.Fuzz;

/// <summary>Takes each input as bytes on the wire, and as the payload of every kind of message.</summary>
internal sealed class LinkTarget : Target
{
    private const int Channels = 3;

    public override IEnumerable<byte[]> Seeds()
    {
        byte[][] payloads =
        [
            Written(writer => new Greeting([.. "0.1"u8], [.. "sim"u8]).Write(writer)),
            Written(writer => new StatusMessage().Write(writer)),
            Written(writer => new DeviceSettings([[.. "C3"u8], [.. "C4"u8]]).Write(writer)),
            Written(writer => DecisionCodec.Write(new Decision(Channels), writer)),
            Written(
                writer => new FrameCodec(Channels).Write(new Frame(Channels) { Counts = { [1] = -70_000 }, Railed = 2 }, writer)),
        ];
        return [.. payloads, [.. payloads.SelectMany(payload => Encode([1, 0, 0, .. payload]))]];
    }

    public override void Run(byte[] input) => Probe.Guard(() =>
    {
        var decoder = new PacketDecoder(Packet.MinPayload);
        Feed(decoder, input);

        // Whatever came before, the next packet must get through whole.
        byte[] packet = [1, 2, 3, .. input.Take(Packet.MinPayload)];
        Feed(decoder, Encode(packet));
        Probe.Require(
            decoder.HasPacket && decoder.Bytes.AsSpan(0, Packet.HeaderBytes + decoder.PayloadLength).SequenceEqual(packet),
            "a packet after noise");

        ByteReader Payload() => new(input, 0, input.Length);
        Greeting.Read(Payload());
        StatusMessage.Read(Payload());
        DeviceSettings.Read(Payload());
        DecisionCodec.Read(Payload());
        (ByteReader frames, var codec, var frame) = (Payload(), new FrameCodec(Channels), new Frame(Channels));
        while (codec.Read(frames, frame))
        {
        }
    });

    private static void Feed(PacketDecoder decoder, byte[] bytes)
    {
        for (int at = 0; at < bytes.Length;)
        {
            at += decoder.Feed(bytes, at, Math.Min(bytes.Length - at, 1 + (bytes[at] % 64)));
        }
    }

    public static byte[] Encode(byte[] packet)
    {
        var encoder = new PacketEncoder(Packet.MinPayload);
        encoder.Begin(packet, packet.Length);
        while (!encoder.Step(100))
        {
        }

        return encoder.Wire[..encoder.Length];
    }

    public static byte[] Written(Action<ByteWriter> write)
    {
        var writer = new ByteWriter(new byte[Packet.MinPayload]);
        write(writer);
        return writer.Buffer[..writer.Position];
    }
}
