using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>What a device stores beside its model. The link and the store use the same bytes.</summary>
internal sealed class DeviceSettings(byte[][] electrodes)
{
    public const int NoPin = -1;
    public const int MaxNameBytes = 16;
    public const int MaxPulseMilliseconds = 10_000;
    public const int MaxRecorderMegabytes = 16_384;

    /// <summary>The pin of each class.</summary>
    public readonly int[] Pins = [NoPin, NoPin];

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

    /// <summary>Null if the bytes are cut short or a value is out of range. Later versions may append fields.</summary>
    public static DeviceSettings? Read(ByteReader reader)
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
        return !reader.Failed && namesFit && settings.InRange() ? settings : null;
    }

    public void Write(ByteWriter writer)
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

    private bool InRange() =>
        Pins[0] >= NoPin && Pins[1] >= NoPin && (Pins[0] != Pins[1] || Pins[0] == NoPin)
        && PulseMilliseconds is > 0 and <= MaxPulseMilliseconds
        && FalseCommandBudget >= 0
        && RecorderMegabytes <= MaxRecorderMegabytes;
}
