using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>
/// The bytes of a decision. Two decisions are the same when these bytes are. Format 2 appends to those of format 1, so a host
/// that knows only those can still read one.
/// </summary>
internal static class DecisionCodec
{
    private const int FixedBytes = 33;
    private const int Format2FixedBytes = 12;
    private const int Format2BytesPerClass = 8;

    private const int Frozen = 1;
    private const int CalibrationDue = 2;
    private const int Format2 = 4;

    public static int Size(Decision decision) => FixedBytes + decision.Channels.Length
        + (decision.Format == 1 ? 0 : Format2FixedBytes + (Format2BytesPerClass * decision.Scores.Length));

    public static void Write(Decision decision, ByteWriter writer)
    {
        SignalState[] channels = decision.Channels;
        writer.Byte(channels.Length);
        writer.Int64(decision.Sample);
        writer.Byte((int)decision.State);
        writer.Int32(decision.Score);
        writer.Int32(decision.TaskScore);
        writer.Int32(decision.Evidence);
        writer.Byte(decision.Command + 1);
        writer.Byte(decision.Held + 1);
        writer.Int32(decision.Drift);
        writer.Int32(decision.BiasShift);
        writer.Byte((decision.Frozen ? Frozen : 0) | (decision.CalibrationDue ? CalibrationDue : 0)
            | (decision.Format > 1 ? Format2 : 0));
        for (int c = 0; c < channels.Length; c++)
        {
            writer.Byte((int)channels[c]);
        }

        if (decision.Format > 1)
        {
            WriteFormat2(decision, writer);
        }
    }

    /// <summary>Allocates. The caller checks the reader for failure.</summary>
    public static Decision Read(ByteReader reader)
    {
        // The flags end the fixed part, and the count of classes follows the channels.
        int channels = reader.Peek(0), flags = reader.Peek(FixedBytes - 1);
        Decision decision = (flags & Format2) == 0 ? new(channels) : new(channels, reader.Peek(FixedBytes + channels), 2);
        reader.Skip(1);
        decision.Sample = reader.Int64();
        decision.State = (SignalState)reader.Byte();
        decision.Score = reader.Int32();
        decision.TaskScore = reader.Int32();
        decision.Evidence = reader.Int32();
        decision.Command = reader.Byte() - 1;
        decision.Held = reader.Byte() - 1;
        decision.Drift = reader.Int32();
        decision.BiasShift = reader.Int32();
        reader.Skip(1);
        decision.Frozen = (flags & Frozen) != 0;
        decision.CalibrationDue = (flags & CalibrationDue) != 0;
        for (int c = 0; c < channels; c++)
        {
            decision.Channels[c] = (SignalState)reader.Byte();
        }

        if (decision.Format > 1)
        {
            ReadFormat2(decision, reader);
        }

        return decision;
    }

    private static void WriteFormat2(Decision decision, ByteWriter writer)
    {
        writer.Byte(decision.Scores.Length);
        for (int k = 0; k < decision.Scores.Length; k++)
        {
            writer.Int32(decision.Scores[k]);
            writer.Int32(decision.Probabilities[k]);
        }

        // With no ask its fields are leftovers, which a restored state need not share.
        bool asked = decision.Ask != AskState.None;
        writer.Byte(decision.Leader + 1);
        writer.Byte((int)decision.Ask);
        writer.Byte(asked ? decision.Guess + 1 : 0);
        writer.Int32(asked ? decision.Confidence : 0);
        writer.Int32(asked ? decision.AskFrames : 0);
    }

    private static void ReadFormat2(Decision decision, ByteReader reader)
    {
        reader.Skip(1);
        for (int k = 0; k < decision.Scores.Length; k++)
        {
            decision.Scores[k] = reader.Int32();
            decision.Probabilities[k] = reader.Int32();
        }

        decision.Leader = reader.Byte() - 1;
        decision.Ask = (AskState)reader.Byte();
        decision.Guess = reader.Byte() - 1;
        decision.Confidence = reader.Int32();
        decision.AskFrames = reader.Int32();
    }
}
