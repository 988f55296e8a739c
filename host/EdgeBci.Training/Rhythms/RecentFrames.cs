using EdgeBci.Core;

namespace EdgeBci.Training.Rhythms;

/// <summary>The last so many frames of a stream.</summary>
internal sealed class RecentFrames(int channels, int capacity)
{
    private readonly int[][] _counts = [.. Enumerable.Range(0, channels).Select(_ => new int[capacity])];
    private readonly long[] _spoiled = new long[capacity];

    /// <summary>Frames added so far.</summary>
    public long Count { get; private set; }

    public void Add(Frame frame)
    {
        int slot = (int)(Count++ % capacity), before = (slot + capacity - 1) % capacity;
        bool lost = (frame.Marks & FrameMarks.Gap) != 0;
        _spoiled[slot] = lost ? -1 : frame.Railed | frame.LeadOff;
        for (int channel = 0; channel < channels; channel++)
        {
            _counts[channel][slot] = lost ? _counts[channel][before] : frame.Counts[channel];
        }
    }

    public bool Holds(long start, int length) => start >= Math.Max(0, Count - capacity) && start + length <= Count;

    public double Microvolts(int channel, long sample) => _counts[channel][sample % capacity] * Frame.MicrovoltsPerCount;

    /// <summary>Copies microvolts, less the first of them. False if any was lost, railed or off the skin.</summary>
    public bool Read(int channel, long start, Span<float> window)
    {
        int[] counts = _counts[channel];
        int slot = (int)(start % capacity);
        double first = counts[slot];
        long spoiled = 0;
        for (int i = 0; i < window.Length; i++, slot = slot + 1 == capacity ? 0 : slot + 1)
        {
            window[i] = (float)((counts[slot] - first) * Frame.MicrovoltsPerCount);
            spoiled |= _spoiled[slot];
        }

        return ((spoiled >> channel) & 1) == 0;
    }
}
