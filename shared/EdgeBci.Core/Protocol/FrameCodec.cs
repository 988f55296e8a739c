using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Protocol;

/// <summary>
/// Writes and reads runs of frames without loss. A count is the zigzag varint of its change since the frame before,
/// which lets 8 channels at 250 Hz through a 115200-baud line with room to spare.
/// </summary>
internal sealed class FrameCodec(int channels)
{
    private const int HasMasks = 0x80;
    private const int More = 0x80;
    private const int MaxVarintBytes = 5;

    private readonly int[] _previous = new int[channels];

    /// <summary>The most bytes that one frame takes.</summary>
    public int MaxBytes { get; } = 1 + 16 + (MaxVarintBytes * channels);

    /// <summary>Starts a run, which can be read without those before it.</summary>
    public void Restart() => Array.Clear(_previous, 0, _previous.Length);

    public void Write(Frame frame, ByteWriter writer)
    {
        bool hasMasks = (frame.Railed | frame.LeadOff) != 0;
        writer.Byte((int)frame.Marks | (hasMasks ? HasMasks : 0));
        if (hasMasks)
        {
            writer.Int64(frame.Railed);
            writer.Int64(frame.LeadOff);
        }

        byte[] bytes = writer.Buffer;
        int[] counts = frame.Counts;
        int[] previous = _previous;
        int at = writer.Position;
        for (int c = 0; c < previous.Length; c++)
        {
            // The difference may wrap; the reader's sum wraps back.
            int change = counts[c] - previous[c];
            previous[c] = counts[c];
            int rest = (change << 1) ^ (change >> 31);
            while ((rest & ~0x7F) != 0)
            {
                bytes[at++] = (byte)(rest | More);
                rest = (rest >> 7) & 0x1FFFFFF;
            }

            bytes[at++] = (byte)rest;
        }

        writer.Position = at;
    }

    /// <summary>False if the bytes ran out.</summary>
    public bool Read(ByteReader reader, Frame frame)
    {
        int flags = reader.Byte();
        frame.Marks = (FrameMarks)(flags & ~HasMasks);
        frame.Railed = (flags & HasMasks) != 0 ? reader.Int64() : 0;
        frame.LeadOff = (flags & HasMasks) != 0 ? reader.Int64() : 0;
        int[] previous = _previous;
        for (int c = 0; c < previous.Length; c++)
        {
            int zigzag = 0;
            int part = More;
            for (int shift = 0; part >= More && shift < 7 * MaxVarintBytes; shift += 7)
            {
                part = reader.Byte();
                zigzag |= (part & ~More) << shift;
            }

            previous[c] += ((zigzag >> 1) & int.MaxValue) ^ -(zigzag & 1);
            frame.Counts[c] = previous[c];
        }

        return !reader.Failed;
    }
}
