using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>The answer to <see cref="PacketType.ReadAnswer"/>: how one ask stands, or how it ended.</summary>
internal sealed class AskReport
{
    public AskEnding Outcome { get; set; } = AskEnding.Interrupted;

    /// <summary>Of the model that was asked, whose classes <see cref="Guess"/> counts.</summary>
    public int ModelChecksum { get; set; }

    /// <summary>The likeliest class, or <see cref="Decision.NoCommand"/> before the ask's first decision.</summary>
    public int Guess { get; set; } = Decision.NoCommand;

    /// <summary>The probability that the guess is right, Q16.</summary>
    public int Confidence { get; set; }

    public int Milliseconds { get; set; }

    /// <summary>The state of the ask's latest decision.</summary>
    public SignalState Signal { get; set; }

    public static AskReport Read(ByteReader reader) => new()
    {
        Outcome = (AskEnding)reader.Byte(),
        ModelChecksum = reader.Int32(),
        Guess = reader.Byte() - 1,
        Confidence = reader.Int32(),
        Milliseconds = reader.Int32(),
        Signal = (SignalState)reader.Byte(),
    };

    public void Write(ByteWriter writer)
    {
        writer.Byte((int)Outcome);
        writer.Int32(ModelChecksum);
        writer.Byte(Guess + 1);
        writer.Int32(Confidence);
        writer.Int32(Milliseconds);
        writer.Byte((int)Signal);
    }
}
