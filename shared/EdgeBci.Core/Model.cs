using EdgeBci.Core.Bytes;

namespace EdgeBci.Core;

/// <summary>A checked model image, of any version. Nothing changes it after loading, so runtimes can share it.</summary>
internal abstract class Model
{
    /// <summary>Room for nine bands of 64 channels.</summary>
    public const int MaxBytes = 1 << 19;

    public int Checksum;
    public int Bytes;

    public int RateMilliHz;
    public int ChannelCount;

    /// <summary>UTF-8.</summary>
    public byte[][] ChannelNames = new byte[0][], ClassNames = new byte[0][];

    public bool HasKnownAnswer;
    public int KnownAnswerSeed, KnownAnswer;

    /// <summary>The training section, which only the host reads.</summary>
    public byte[] Training = new byte[0];

    public abstract int Version { get; }

    /// <summary>Frames between decisions.</summary>
    public abstract int HopFrames { get; }

    /// <summary>The false commands a minute that the model was trained for, Q16.</summary>
    public abstract int Budget { get; }

    /// <summary>
    /// The range of budgets for which it has thresholds, Q16. Outside it, the nearer end holds. 0 if it has none.
    /// </summary>
    public abstract int LeastBudget { get; }

    public abstract int MostBudget { get; }

    /// <summary>The confidence of an ask that names none, Q16. Zero if the model's format has no asks.</summary>
    public virtual int Confidence => 0;

    /// <summary>The class that stands for rest, and so is never a command, or <see cref="Decision.NoCommand"/>.</summary>
    public abstract int RestClass { get; }

    /// <summary>Whether an interpreter on an ESP32 is expected to keep up.</summary>
    public abstract bool FitsMicrocontroller { get; }

    /// <summary>Whether the sections that were read make a model that can run.</summary>
    public abstract bool IsWhole { get; }

    /// <summary>Reads one of this version's sections. It may be longer than what is read, so that fields can be added.</summary>
    /// <returns><c>NewerVersion</c> for a type that it does not know.</returns>
    public abstract ModelError ReadSection(int type, ByteReader reader);

    public abstract Runtime NewRuntime();

    public abstract KnownAnswerCheck NewKnownAnswerCheck();

    protected static byte[][] ReadNames(ByteReader reader, int count)
    {
        byte[][] names = new byte[count][];
        for (int i = 0; i < count; i++)
        {
            names[i] = reader.Text();
        }

        return names;
    }
}
