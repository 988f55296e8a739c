using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;

namespace EdgeBci.Cli.Tests.Version1;

/// <summary>A conversation with a new device, as the bytes on the wire: each request, and then its reply.</summary>
internal static class Transcript
{
    public const int InjectedFrames = 1000;

    public static IEnumerable<(Message Request, Message Reply)> Read(string path)
    {
        byte[] wire = File.ReadAllBytes(path);
        var decoder = new PacketDecoder(Packet.MaxPayload);
        List<Message> messages = [];
        for (int at = 0, start = 0; at < wire.Length;)
        {
            at += decoder.Feed(wire, at, wire.Length - at);
            if (decoder.HasPacket)
            {
                byte[] payload = decoder.Bytes[Packet.HeaderBytes..(Packet.HeaderBytes + decoder.PayloadLength)];
                messages.Add(new Message(decoder.Type, decoder.Sequence, payload, wire[start..at]));
                start = at;
            }
        }

        return messages.Chunk(2).Select(pair => (pair[0], pair[1]));
    }

    /// <summary>A device whose events are dropped, since they follow the simulated wearer and not the protocol.</summary>
    public static Bench Device() => new() { OnEvent = (_, _) => { } };

    public static void Write(string path, byte[] image, string recording)
    {
        Bench bench = Device();
        using FileStream file = File.Create(path);
        foreach ((int sequence, (PacketType type, byte[] payload)) in Requests(bench, image, recording).Index())
        {
            bench.Send(type, sequence, payload);
            bench.Await(sequence);
            file.Write(Bench.Wire(type, sequence, payload));
            file.Write(Bench.Wire(bench.Received[^1].Type, sequence, bench.Received[^1].Payload));
        }
    }

    private static IEnumerable<(PacketType, byte[])> Requests(Bench bench, byte[] image, string recording)
    {
        (PacketType, byte[])[] upload =
        [
            (PacketType.BeginUpload, BitConverter.GetBytes(image.Length)),
            .. image.Chunk(500).Select((chunk, i) => (PacketType.Upload, (byte[])[.. BitConverter.GetBytes(i * 500), .. chunk])),
        ];
        yield return (PacketType.Hello, [1, 0]);
        yield return (PacketType.ReadSettings, []);

        DeviceSettings settings = DeviceSettings.Read(bench.Answer());
        (settings.Gain, settings.Pins[1], settings.Hold) = (12, Bench.SecondPin, true);
        (PacketType, byte[])[] rest =
        [
            (PacketType.WriteSettings, Bytes(settings.WriteForRelease1)), (PacketType.ReadSettings, []),
            (PacketType.Rollback, []),
            .. upload, (PacketType.Install, []), (PacketType.ReadModel, [4, 0, 0, 0]),
            (PacketType.Control, [(byte)ControlKind.Freeze, 1, 0, 0, 0]), (PacketType.Arm, [1]), (PacketType.Subscribe, [3]),
            (PacketType.Status, []), (PacketType.TestSignal, [1]), (PacketType.TestSignal, [0]), ((PacketType)0x7F, []),
            .. upload, (PacketType.BeginInjection, []), .. Injections(ModelFile.From(image), Recording.Open(recording)),
            (PacketType.ControlInjection, [(byte)ControlKind.Reset, 0, 0, 0, 0]), (PacketType.EndInjection, []),
        ];
        foreach ((PacketType, byte[]) request in rest)
        {
            yield return request;
        }
    }

    private static IEnumerable<(PacketType, byte[])> Injections(ModelFile model, Recording recording)
    {
        const int Batch = 100;
        var playback = new Playback(recording, recording.Select(model.Channels), model.Rate);
        return Enumerable.Range(0, InjectedFrames / Batch).Select(_ => (PacketType.Inject, Bytes(writer =>
        {
            var codec = new FrameCodec(model.Channels.Count);
            for (int i = 0; i < Batch && playback.Next(); i++)
            {
                codec.Write(playback.Frame, writer);
            }
        })));
    }

    private static byte[] Bytes(Action<ByteWriter> write)
    {
        var writer = new ByteWriter(new byte[Packet.MaxPayload]);
        write(writer);
        return writer.Buffer[..writer.Position];
    }

    internal sealed record Message(PacketType Type, int Sequence, byte[] Payload, byte[] Wire)
    {
        public ByteReader Reader() => new(Payload, 0, Payload.Length);
    }
}
