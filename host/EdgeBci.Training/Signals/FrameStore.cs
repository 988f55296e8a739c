using EdgeBci.Core;

namespace EdgeBci.Training.Signals;

/// <summary>The frames of one run, in memory. Training filters them in several bands and replays them once a fold.</summary>
internal sealed class FrameStore(int channels, int capacity)
{
    private readonly int _width = FloatProduct.Padded(channels);
    private readonly int[] _counts = new int[capacity * FloatProduct.Padded(channels)];
    private readonly long[] _railed = new long[capacity];
    private readonly long[] _leadOff = new long[capacity];
    private readonly FrameMarks[] _marks = new FrameMarks[capacity];

    public int Channels => channels;

    public int Count { get; private set; }

    /// <summary>The most frames that one store can hold.</summary>
    public static int Limit(int channels) => Array.MaxLength / FloatProduct.Padded(channels);

    public void Add(Frame frame)
    {
        frame.Counts.CopyTo(_counts.AsSpan(Count * _width));
        (_railed[Count], _leadOff[Count], _marks[Count]) = (frame.Railed, frame.LeadOff, frame.Marks);
        Count++;
    }

    /// <summary>Refills one frame again and again. The first is marked as a restart.</summary>
    public IEnumerable<Frame> Play(int first, int end)
    {
        var frame = new Frame(channels);
        for (int index = first; index < end; index++)
        {
            Fill(frame, index);
            frame.Marks |= index == first ? FrameMarks.Restart : FrameMarks.None;
            yield return frame;
        }
    }

    /// <summary>Every channel's count, then padding.</summary>
    public ReadOnlySpan<int> Counts(int index) => _counts.AsSpan(index * _width, _width);

    /// <summary>Bit c: channel c is railed, or off the skin.</summary>
    public long Flagged(int index) => _railed[index] | _leadOff[index];

    public bool IsLost(int index) => (_marks[index] & FrameMarks.Gap) != 0;

    /// <summary>A copy with only the given channels.</summary>
    public FrameStore Select(int[] kept)
    {
        var store = new FrameStore(kept.Length, Count);
        var map = new ChannelMap(kept, channels);
        var frame = new Frame(channels);
        for (int index = 0; index < Count; index++)
        {
            Fill(frame, index);
            store.Add(map.Apply(frame));
        }

        return store;
    }

    private void Fill(Frame frame, int index)
    {
        Counts(index)[..channels].CopyTo(frame.Counts);
        (frame.Railed, frame.LeadOff, frame.Marks) = (_railed[index], _leadOff[index], _marks[index]);
    }
}
