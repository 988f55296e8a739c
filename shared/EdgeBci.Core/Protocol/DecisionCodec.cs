using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>The bytes of a decision. Two decisions are the same when these bytes are.</summary>
internal static class DecisionCodec
{
    private const int FixedBytes = 33;
    private const int Frozen = 1;
    private const int CalibrationDue = 2;

    public static int Size(int channels) => FixedBytes + channels;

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
        writer.Byte((decision.Frozen ? Frozen : 0) | (decision.CalibrationDue ? CalibrationDue : 0));
        for (int c = 0; c < channels.Length; c++)
        {
            writer.Byte((int)channels[c]);
        }
    }

    /// <summary>Allocates. The caller checks the reader for failure.</summary>
    public static Decision Read(ByteReader reader)
    {
        var decision = new Decision(reader.Byte())
        {
            Sample = reader.Int64(),
            State = (SignalState)reader.Byte(),
            Score = reader.Int32(),
            TaskScore = reader.Int32(),
            Evidence = reader.Int32(),
            Command = reader.Byte() - 1,
            Held = reader.Byte() - 1,
            Drift = reader.Int32(),
            BiasShift = reader.Int32(),
        };
        int flags = reader.Byte();
        decision.Frozen = (flags & Frozen) != 0;
        decision.CalibrationDue = (flags & CalibrationDue) != 0;
        for (int c = 0; c < decision.Channels.Length; c++)
        {
            decision.Channels[c] = (SignalState)reader.Byte();
        }

        return decision;
    }
}
