using System.Runtime.CompilerServices;
using EdgeBci.Core;

namespace EdgeBci.Recordings;

/// <summary>Some channels of a recording as frames, at its own rate, a block at a time.</summary>
internal sealed class FrameReader
{
    private readonly Recording _recording;
    private readonly int[] _channels;
    private readonly int[][] _block;
    private readonly double[][] _flags;
    private readonly RailDetector[] _rails;
    private long _nextBlock;
    private int _filled;
    private int _at;

    public FrameReader(Recording recording, int[] channels)
    {
        int block = (int)Math.Min(Recording.BlockSamples(channels.Length), recording.Samples);
        int words = recording.HasFrameFlags ? FrameFlags.Words(recording.Channels.Count) : 0;
        _recording = recording;
        _channels = channels;
        _block = [.. channels.Select(_ => new int[block])];
        _flags = [.. Enumerable.Range(0, words).Select(_ => new double[block])];
        _rails = [.. channels.Select(channel => new RailDetector(recording.Channels[channel].Rails))];
    }

    /// <summary>Refills the frame. Where a sample is missing, the frame keeps the count that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Frame frame)
    {
        if (_at == _filled)
        {
            Refill();
        }

        int[] counts = frame.Counts;
        (long railed, FrameMarks marks) = (0, FrameMarks.None);
        for (int c = 0; c < counts.Length; c++)
        {
            int count = _block[c][_at];
            if (count == Recording.Missing)
            {
                marks = FrameMarks.Gap;
                continue;
            }

            counts[c] = count;
            railed |= _rails[c].Next(count) ? 1L << c : 0;
        }

        (frame.Railed, frame.LeadOff, frame.Marks) = (railed, 0, marks);
        if (_flags.Length > 0 && marks == FrameMarks.None)
        {
            RestoreFlags(frame);
        }

        _at++;
    }

    private void RestoreFlags(Frame frame)
    {
        frame.Railed = 0;
        frame.Marks = FrameFlags.Marks((int)_flags[0][_at]);
        for (int c = 0; c < _channels.Length; c++)
        {
            int word = (int)_flags[_channels[c] / 8][_at];
            frame.Railed |= FrameFlags.Railed(word, _channels[c]) ? 1L << c : 0;
            frame.LeadOff |= FrameFlags.LeadOff(word, _channels[c]) ? 1L << c : 0;
        }
    }

    private void Refill()
    {
        _filled = (int)Math.Min(_block[0].Length, _recording.Samples - _nextBlock);
        _recording.Read(_channels, _nextBlock, _filled, _block);
        if (_flags.Length > 0)
        {
            _recording.ReadFrameFlags(_nextBlock, _filled, _flags);
        }

        _nextBlock += _filled;
        _at = 0;
    }
}
