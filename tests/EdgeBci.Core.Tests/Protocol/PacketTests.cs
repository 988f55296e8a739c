using CsCheck;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Core.Tests.Protocol;

public class PacketTests
{
    private const int MaxPayload = 600;

    // Zeros, and runs near 254 without one, are where COBS goes wrong.
    private static readonly Gen<byte[]> Packets = Gen.OneOf(
        Gen.Byte.Array[3, 3 + MaxPayload],
        Gen.Byte[0, 1].Array[3, 40],
        Gen.Byte[1, 255].Array[245, 260],
        Gen.Byte[1, 255].Array[500, 515]);

    [Fact]
    public void A_packet_has_the_documented_bytes() => // The CRC is from Python's zlib.crc32.
        Assert.Equal("00030201053D3CDEE500", Convert.ToHexString(Encode([0x02, 0x01, 0x00], 1)));

    [Fact]
    public void Packets_survive_any_slicing_of_the_encoder_and_the_decoder() =>
        ForAll(Gen.Select(Packets.Array[1, 4], Gen.Int[1, 700], Gen.Int[1, 700]), sample =>
        {
            (byte[][] packets, int slice, int chunk) = sample;
            Assert.Equal(packets, Decode([.. packets.SelectMany(packet => Encode(packet, slice))], chunk));
        });

    [Fact]
    public void Only_the_ends_of_a_packet_are_zero_and_its_size_is_bounded() => ForAll(Packets, packet =>
    {
        byte[] wire = Encode(packet, 64);
        Assert.Equal([0, wire.Length - 1], Enumerable.Range(0, wire.Length).Where(i => wire[i] == 0));
        Assert.InRange(wire.Length, 0, Packet.WireBytes(packet.Length - Packet.HeaderBytes));
    });

    [Fact]
    public void The_first_packet_after_any_noise_is_found_and_the_noise_yields_none() =>
        ForAll(
            Gen.Select(Gen.OneOf(Gen.Byte, Gen.Byte[1, 255], Gen.Byte[0, 3]).Array[0, 2000], Packets, Gen.Int[1, 100]), sample =>
        {
            (byte[] noise, byte[] packet, int chunk) = sample;
            Assert.Equal([packet], Decode([.. noise, .. Encode(packet, 64)], chunk));
        });

    [Fact]
    public void A_changed_or_lost_byte_never_gives_another_packet_nor_costs_the_next() =>
        ForAll(Gen.Select(Packets, Packets, Gen.Int.NonNegative, Gen.Int[0, 255]), sample =>
        {
            (byte[] first, byte[] second, int place, int change) = sample;
            List<byte> wire = [.. Encode(first, 64)];
            int at = place % wire.Count;
            wire[at] ^= (byte)change;
            wire.RemoveRange(at, change == 0 ? 1 : 0);
            List<byte[]> found = Decode([.. wire, .. Encode(second, 64)], 50);
            Assert.Equal(second, found[^1]);
            Assert.All(found.SkipLast(1), packet => Assert.Equal(first, packet));
        });

    [Fact]
    public void A_packet_one_byte_too_long_is_counted_and_dropped()
    {
        byte[] wire = Encode(new byte[Packet.HeaderBytes + MaxPayload + 1], 64);
        var decoder = new PacketDecoder(MaxPayload);
        Assert.Equal(wire.Length - 1, decoder.Feed(wire, 1, wire.Length - 1));
        Assert.False(decoder.HasPacket);
        Assert.Equal(1, decoder.Rejected);
    }

    [Fact]
    public void Frames_keep_every_count_and_flag() =>
        ForAll(Gen.Select(Gen.OneOf(Gen.Int, Gen.Const(int.MinValue), Gen.Const(int.MaxValue)).Array[5], Gen.Long, Gen.Int[0, 7])
            .Array[1, 9], sent =>
        {
            var codec = new FrameCodec(5);
            var writer = new ByteWriter(new byte[sent.Length * codec.MaxBytes]);
            var frame = new Frame(5);
            foreach ((int[] counts, long mask, int marks) in sent)
            {
                counts.CopyTo(frame.Counts, 0);
                (frame.Railed, frame.LeadOff, frame.Marks) = (mask, mask << 1, (FrameMarks)marks);
                codec.Write(frame, writer);
            }

            codec.Restart();
            var reader = new ByteReader(writer.Buffer, 0, writer.Position);
            foreach ((int[] counts, long mask, int marks) in sent)
            {
                Assert.True(codec.Read(reader, frame));
                Assert.Equal(counts, frame.Counts);
                Assert.Equal((mask, mask << 1, (FrameMarks)marks), (frame.Railed, frame.LeadOff, frame.Marks));
            }

            Assert.False(codec.Read(reader, frame));
        });

    [Fact]
    public void The_bytes_of_a_decision_hold_every_field_of_it()
    {
        var decision = new Decision(3, 4, format: 2)
        {
            Sample = 5L << 32,
            State = SignalState.Muscle,
            Frozen = true,
            CalibrationDue = true,
            Ask = AskState.Unsure,
        };
        (decision.Scores[3], decision.Probabilities[2]) = (-70_000, 65_536);
        decision.Channels[2] = SignalState.Flat;
        System.Reflection.FieldInfo[] fields = [.. typeof(Decision).GetFields().Where(field => !field.IsStatic)];
        foreach ((int index, var field) in fields.Where(field => field.FieldType == typeof(int) && !field.IsInitOnly).Index())
        {
            field.SetValue(decision, 11 + index);
        }

        var writer = new ByteWriter(new byte[DecisionCodec.Size(decision)]);
        DecisionCodec.Write(decision, writer);
        Decision read = DecisionCodec.Read(new ByteReader(writer.Buffer, 0, writer.Buffer.Length));
        Assert.Equal(writer.Buffer.Length, writer.Position);
        Assert.All(fields, field => Assert.NotEqual(field.GetValue(new Decision(3)), field.GetValue(decision)));
        Assert.All(fields, field => Assert.Equal(field.GetValue(decision), field.GetValue(read)));
    }

    // CsCheck's own seed fixes only the first case.
    private static void ForAll<T>(Gen<T> generator, Action<T> check)
    {
        var random = new PCG(1, 1299);
        for (int i = 0; i < 2000; i++)
        {
            check(generator.Generate(random, null, out _));
        }
    }

    private static byte[] Encode(byte[] packet, int slice)
    {
        var encoder = new PacketEncoder(packet.Length - Packet.HeaderBytes);
        encoder.Begin(packet, packet.Length);
        while (!encoder.Step(slice))
        {
        }

        return encoder.Wire[..encoder.Length];
    }

    private static List<byte[]> Decode(byte[] wire, int chunk)
    {
        var decoder = new PacketDecoder(MaxPayload);
        List<byte[]> packets = [];
        for (int at = 0; at < wire.Length;)
        {
            at += decoder.Feed(wire, at, Math.Min(chunk, wire.Length - at));
            if (decoder.HasPacket)
            {
                packets.Add(decoder.Bytes[..(Packet.HeaderBytes + decoder.PayloadLength)]);
            }
        }

        return packets;
    }
}
