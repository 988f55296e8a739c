using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>The answer to <see cref="PacketType.Hello"/>: what never changes while a device runs. Texts are UTF-8.</summary>
internal sealed class Greeting(byte[] firmware, byte[] board)
{
    public int Version { get; init; } = Packet.Version;

    public byte[] Firmware { get; } = firmware;

    public byte[] Board { get; } = board;

    public int MaxPayload { get; init; }

    public int MaxModelBytes { get; init; }

    public int Inputs { get; init; }

    /// <summary>Nominal frames a second.</summary>
    public int Rate { get; init; }

    public bool Simulated { get; init; }

    /// <summary>It runs the formats of model from 1 to this. Release 1 does not say, and runs format 1.</summary>
    public int NewestFormat { get; init; } = 1;

    public static Greeting Read(ByteReader reader)
    {
        int version = reader.UInt16();
        return new Greeting(reader.Text(), reader.Text())
        {
            Version = version,
            MaxPayload = reader.UInt16(),
            MaxModelBytes = reader.Int32(),
            Inputs = reader.Byte(),
            Rate = reader.Int32(),
            Simulated = reader.Byte() != 0,
            NewestFormat = reader.Remaining > 0 ? reader.Byte() : 1,
        };
    }

    public void Write(ByteWriter writer)
    {
        WriteForRelease1(writer);
        writer.Byte(NewestFormat);
    }

    public void WriteForRelease1(ByteWriter writer)
    {
        writer.Int16(Version);
        writer.Text(Firmware);
        writer.Text(Board);
        writer.Int16(MaxPayload);
        writer.Int32(MaxModelBytes);
        writer.Byte(Inputs);
        writer.Int32(Rate);
        writer.Byte(Simulated ? 1 : 0);
    }
}
