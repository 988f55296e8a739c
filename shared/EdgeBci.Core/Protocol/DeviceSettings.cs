using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>What a device stores beside its model. The link and the store use the same bytes.</summary>
internal sealed class DeviceSettings(byte[][] electrodes)
{
    public const int NoPin = -1;
    public const int MaxNameBytes = 16;
    public const int MaxPulseMilliseconds = 10_000;
    public const int MaxRecorderMegabytes = 16_384;
    public const int MaxDwellMilliseconds = 10_000;
    public const int MinAskEveryMilliseconds = 2000;
    public const int MaxAskEveryMilliseconds = 3_600_000;

    /// <summary>What follows the fields of release 1, at most.</summary>
    public const int MaxAddedBytes = 18;

    private const int Release1Pins = 2;
    private const int Release1FixedBytes = 16;

    /// <summary>The pin of each class.</summary>
    public readonly int[] Pins = [NoPin, NoPin, NoPin, NoPin];

    /// <summary>How many pins the user gave, counting those given as none.</summary>
    public int PinCount { get; set; } = Release1Pins;

    /// <summary>The electrode on each input, in UTF-8. An unused input has an empty name.</summary>
    public byte[][] Electrodes { get; set; } = electrodes;

    public int Gain { get; set; } = 24;

    /// <summary>Whether a pin stays on while its command is held, instead of giving one pulse.</summary>
    public bool Hold { get; set; }

    public int PulseMilliseconds { get; set; } = 200;

    public bool ArmAtBoot { get; set; }

    /// <summary>False commands a minute, in Q16. Zero keeps the budget that the model was trained with.</summary>
    public int FalseCommandBudget { get; set; }

    /// <summary>The flight recorder's cap. Zero turns it off.</summary>
    public int RecorderMegabytes { get; set; }

    /// <summary>Whether the device paces asks and its pins follow their answers, in place of commands.</summary>
    public bool PacesAsks { get; set; }

    /// <summary>From the start of one paced ask to the start of the next.</summary>
    public int AskEveryMilliseconds { get; set; } = 8000;

    /// <summary>The longest that a paced ask lasts.</summary>
    public int AskWithinMilliseconds { get; set; } = 4000;

    /// <summary>Of a paced ask, in Q16. Zero keeps the model's.</summary>
    public int AskConfidence { get; set; }

    /// <summary>Zero keeps the model's.</summary>
    public int DwellMilliseconds { get; set; }

    /// <summary>A pin that two classes have, or <see cref="NoPin"/>.</summary>
    public int SharedPin
    {
        get
        {
            for (int i = 1; i < Pins.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    if (Pins[i] == Pins[j] && Pins[i] != NoPin)
                    {
                        return Pins[i];
                    }
                }
            }

            return NoPin;
        }
    }

    /// <summary>Null if the bytes are cut short or a value is out of range. Later versions may append fields.</summary>
    public static DeviceSettings? Read(ByteReader reader) => ReadOver(null, reader);

    /// <summary>As <see cref="Read"/>, but where the bytes are release 1's, all that it does not know stays as it is.</summary>
    public static DeviceSettings? ReadOver(DeviceSettings? current, ByteReader reader)
    {
        byte[][] electrodes = new byte[reader.Byte()][];
        bool namesFit = true;
        for (int i = 0; i < electrodes.Length; i++)
        {
            electrodes[i] = reader.Text();
            namesFit &= electrodes[i].Length <= MaxNameBytes;
        }

        var settings = new DeviceSettings(electrodes) { Gain = reader.Byte() };
        settings.Pins[0] = reader.Int16();
        settings.Pins[1] = reader.Int16();
        settings.Hold = reader.Byte() != 0;
        settings.PulseMilliseconds = reader.UInt16();
        settings.ArmAtBoot = reader.Byte() != 0;
        settings.FalseCommandBudget = reader.Int32();
        settings.RecorderMegabytes = reader.UInt16();
        if (reader.Remaining > 0)
        {
            settings.ReadAdded(reader);
        }
        else if (current != null)
        {
            var kept = new ByteWriter(new byte[MaxAddedBytes]);
            current.WriteAdded(kept);
            settings.ReadAdded(new ByteReader(kept.Buffer, 0, kept.Position));
        }

        return !reader.Failed && namesFit && settings.InRange() ? settings : null;
    }

    public bool SameAs(DeviceSettings other)
    {
        ByteWriter own = ToBytes(), others = other.ToBytes();
        bool same = own.Position == others.Position;
        for (int i = 0; same && i < own.Position; i++)
        {
            same = own.Buffer[i] == others.Buffer[i];
        }

        return same;
    }

    /// <summary>A writer that has just written them.</summary>
    public ByteWriter ToBytes()
    {
        var writer = new ByteWriter(new byte[(Electrodes.Length * (1 + MaxNameBytes)) + Release1FixedBytes + MaxAddedBytes]);
        Write(writer);
        return writer;
    }

    public void Write(ByteWriter writer)
    {
        WriteForRelease1(writer);
        WriteAdded(writer);
    }

    public void WriteForRelease1(ByteWriter writer)
    {
        writer.Byte(Electrodes.Length);
        foreach (byte[] electrode in Electrodes)
        {
            writer.Text(electrode);
        }

        writer.Byte(Gain);
        writer.Int16(Pins[0]);
        writer.Int16(Pins[1]);
        writer.Byte(Hold ? 1 : 0);
        writer.Int16(PulseMilliseconds);
        writer.Byte(ArmAtBoot ? 1 : 0);
        writer.Int32(FalseCommandBudget);
        writer.Int16(RecorderMegabytes);
    }

    private void ReadAdded(ByteReader reader)
    {
        PinCount = reader.Byte();
        Pins[2] = reader.Int16();
        Pins[3] = reader.Int16();
        PacesAsks = reader.Byte() != 0;
        AskEveryMilliseconds = reader.Int32();
        AskWithinMilliseconds = reader.UInt16();
        AskConfidence = reader.Int32();
        DwellMilliseconds = reader.UInt16();
    }

    private void WriteAdded(ByteWriter writer)
    {
        writer.Byte(PinCount);
        writer.Int16(Pins[2]);
        writer.Int16(Pins[3]);
        writer.Byte(PacesAsks ? 1 : 0);
        writer.Int32(AskEveryMilliseconds);
        writer.Int16(AskWithinMilliseconds);
        writer.Int32(AskConfidence);
        writer.Int16(DwellMilliseconds);
    }

    private bool InRange() =>
        Pins[0] >= NoPin && Pins[1] >= NoPin && (Pins[0] != Pins[1] || Pins[0] == NoPin)
        && PinCount is >= Release1Pins and <= ModelFormat.MaxClasses
        && (Pins[2] == NoPin || (Pins[2] >= 0 && PinCount > 2))
        && (Pins[3] == NoPin || (Pins[3] >= 0 && PinCount > 3))
        && AskEveryMilliseconds is >= MinAskEveryMilliseconds and <= MaxAskEveryMilliseconds
        && AskWithinMilliseconds is >= AskValue.LeastMilliseconds and <= AskValue.MostMilliseconds
        && AskConfidence is >= 0 and < Decision.One
        && DwellMilliseconds <= MaxDwellMilliseconds
        && PulseMilliseconds is > 0 and <= MaxPulseMilliseconds
        && FalseCommandBudget >= 0
        && RecorderMegabytes <= MaxRecorderMegabytes;
}
