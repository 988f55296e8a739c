using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>The answer to <see cref="PacketType.Status"/>.</summary>
internal sealed class StatusMessage
{
    public DeviceState State { get; set; }

    public Conditions Conditions { get; set; }

    /// <summary>The number of the amplifier's fault, or zero.</summary>
    public int AmplifierFault { get; set; }

    /// <summary>Why the stored model is not in use.</summary>
    public Refusal ModelProblem { get; set; }

    public int ModelProblemDetail { get; set; }

    public int ModelChecksum { get; set; }

    public int PreviousChecksum { get; set; }

    /// <summary>Frames since boot, the missed ones included.</summary>
    public long Samples { get; set; }

    public long Missed { get; set; }

    public int WorstFrameMicroseconds { get; set; }

    /// <summary>Damaged packets that came over this link.</summary>
    public long LinkErrors { get; set; }

    public AdaptationMode Adaptation { get; set; }

    /// <summary>False commands a minute, in Q16.</summary>
    public int FalseCommandBudget { get; set; }

    public RecorderState Recorder { get; set; }

    /// <summary>The latest, if <see cref="Conditions.HasDecision"/> is set.</summary>
    public Decision? Decision { get; set; }

    public static StatusMessage Read(ByteReader reader)
    {
        var status = new StatusMessage
        {
            State = (DeviceState)reader.Byte(),
            Conditions = (Conditions)reader.UInt16(),
            AmplifierFault = reader.Byte(),
            ModelProblem = (Refusal)reader.Byte(),
            ModelProblemDetail = reader.Int32(),
            ModelChecksum = reader.Int32(),
            PreviousChecksum = reader.Int32(),
            Samples = reader.Int64(),
            Missed = reader.Int64(),
            WorstFrameMicroseconds = reader.Int32(),
            LinkErrors = reader.Int64(),
            Adaptation = (AdaptationMode)reader.Byte(),
            FalseCommandBudget = reader.Int32(),
            Recorder = (RecorderState)reader.Byte(),
        };
        status.Decision = status.Has(Conditions.HasDecision) ? DecisionCodec.Read(reader) : null;
        return status;
    }

    public bool Has(Conditions condition) => (Conditions & condition) != 0;

    public void Write(ByteWriter writer)
    {
        writer.Byte((int)State);
        writer.Int16((int)(Decision == null ? Conditions : Conditions | Conditions.HasDecision));
        writer.Byte(AmplifierFault);
        writer.Byte((int)ModelProblem);
        writer.Int32(ModelProblemDetail);
        writer.Int32(ModelChecksum);
        writer.Int32(PreviousChecksum);
        writer.Int64(Samples);
        writer.Int64(Missed);
        writer.Int32(WorstFrameMicroseconds);
        writer.Int64(LinkErrors);
        writer.Byte((int)Adaptation);
        writer.Int32(FalseCommandBudget);
        writer.Byte((int)Recorder);
        if (Decision != null)
        {
            DecisionCodec.Write(Decision, writer);
        }
    }
}
