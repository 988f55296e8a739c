using EdgeBci.Core;

namespace EdgeBci.Device.Loop;

/// <summary>Which input feeds each of a model's channels.</summary>
internal sealed class ChannelMap
{
    private readonly Frame _mapped;

    public ChannelMap(byte[][] channels, byte[][] electrodes)
    {
        _mapped = new Frame(channels.Length);
        Inputs = new int[channels.Length];
        IsIdentity = channels.Length == electrodes.Length;
        Missing = -1;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            Inputs[c] = Find(channels[c], electrodes);
            IsIdentity &= Inputs[c] == c;
            Missing = Inputs[c] < 0 ? c : Missing;
        }
    }

    public int[] Inputs { get; }

    public bool IsIdentity { get; }

    /// <summary>The first channel that no input has, or -1.</summary>
    public int Missing { get; }

    public bool SameAs(ChannelMap other)
    {
        bool same = Inputs.Length == other.Inputs.Length;
        for (int c = 0; same && c < Inputs.Length; c++)
        {
            same = Inputs[c] == other.Inputs[c];
        }

        return same;
    }

    /// <summary>The frame in the model's order. It holds until the next call.</summary>
    public Frame Apply(Frame frame)
    {
        Frame mapped = _mapped;
        int[] inputs = Inputs;
        int[] from = frame.Counts;
        int[] to = mapped.Counts;
        for (int c = 0; c < inputs.Length; c++)
        {
            to[c] = from[inputs[c]];
        }

        mapped.Marks = frame.Marks;
        mapped.Railed = frame.Railed == 0 ? 0 : Bits(frame.Railed);
        mapped.LeadOff = frame.LeadOff == 0 ? 0 : Bits(frame.LeadOff);
        return mapped;
    }

    private static int Find(byte[] name, byte[][] electrodes)
    {
        for (int i = 0; i < electrodes.Length; i++)
        {
            bool same = name.Length > 0 && name.Length == electrodes[i].Length;
            for (int k = 0; same && k < name.Length; k++)
            {
                same = Upper(name[k]) == Upper(electrodes[i][k]);
            }

            if (same)
            {
                return i;
            }
        }

        return -1;
    }

    private static int Upper(int ascii) => ascii is >= 'a' and <= 'z' ? ascii - ('a' - 'A') : ascii;

    private long Bits(long ofInputs)
    {
        long bits = 0;
        for (int c = 0; c < Inputs.Length; c++)
        {
            bits |= ((ofInputs >> Inputs[c]) & 1) << c;
        }

        return bits;
    }
}
