using EdgeBci.Core.Kernels;

namespace EdgeBci.Core;

/// <summary>Picks and reorders a frame's channels, with their rail and lead-off bits.</summary>
internal sealed class ChannelMap
{
    private readonly Frame _mapped;
    private FrameRun? _mappedRun;
    private int[]? _selection;

    /// <param name="inputs">The input that feeds each channel, or -1 for none.</param>
    /// <param name="available">How many inputs a frame has.</param>
    public ChannelMap(int[] inputs, int available)
    {
        _mapped = new Frame(inputs.Length);
        Inputs = inputs;
        IsIdentity = inputs.Length == available;
        Missing = -1;
        for (int c = inputs.Length - 1; c >= 0; c--)
        {
            IsIdentity &= inputs[c] == c;
            Missing = inputs[c] < 0 ? c : Missing;
        }
    }

    /// <summary>Feeds each channel from the input whose electrode has its name, in either case.</summary>
    public ChannelMap(byte[][] channels, byte[][] electrodes)
        : this(Find(channels, electrodes), electrodes.Length)
    {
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

    /// <summary>The frame in the channels' order. It holds until the next call.</summary>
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

        MapFlags(frame, mapped);
        return mapped;
    }

    /// <summary>The same for a run, as a product with a matrix that picks the inputs.</summary>
    public FrameRun Apply(FrameRun run)
    {
        FrameRun mapped = _mappedRun ??= new FrameRun(Inputs.Length);
        if (_selection == null)
        {
            // A product is narrowed by at least one bit, so 2 stands for 1.
            _selection = new int[run.Width * mapped.Width];
            for (int c = 0; c < Inputs.Length; c++)
            {
                _selection[(Inputs[c] * mapped.Width) + c] = 2;
            }
        }

        BlockKernels.Default.Multiply(
            run.Counts, _selection, mapped.Counts, run.Length, run.Width, mapped.Width, 1, int.MaxValue);
        mapped.Length = run.Length;
        MapFlags(run.Flags, mapped.Flags);
        return mapped;
    }

    private static int[] Find(byte[][] names, byte[][] electrodes)
    {
        int[] inputs = new int[names.Length];
        for (int c = 0; c < names.Length; c++)
        {
            inputs[c] = Find(names[c], electrodes);
        }

        return inputs;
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

    private void MapFlags(Frame frame, Frame mapped)
    {
        mapped.Marks = frame.Marks;
        mapped.Railed = frame.Railed == 0 ? 0 : Bits(frame.Railed);
        mapped.LeadOff = frame.LeadOff == 0 ? 0 : Bits(frame.LeadOff);
    }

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
