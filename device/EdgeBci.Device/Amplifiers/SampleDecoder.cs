using EdgeBci.Core;

namespace EdgeBci.Device.Amplifiers;

/// <summary>Turns the ADS1299's big-endian 24-bit codes into counts at the scale of gain 24, and finds those at a rail.</summary>
internal sealed class SampleDecoder
{
    /// <summary>24 over the gain.</summary>
    public int Scale = 1;

    // By top byte: 1 in the last 0.8% of the range, where the input amplifier may clip before the converter does.
    private readonly int[] _railed = new int[256];

    public SampleDecoder()
    {
        _railed[0x7F] = 1;
        _railed[0x80] = 1;
    }

    /// <summary>Fills <paramref name="count"/> channels from <paramref name="first"/> on, and gives their rail bits.</summary>
    public long Decode(byte[] bytes, int offset, Frame frame, int first, int count)
    {
        int railed = 0;
        for (int c = first; c < first + count; c++, offset += 3)
        {
            frame.Counts[c] = (((sbyte)bytes[offset] << 16) | (bytes[offset + 1] << 8) | bytes[offset + 2]) * Scale;
            railed |= _railed[bytes[offset]] << c;
        }

        return railed;
    }

    /// <summary>
    /// <see cref="Decode"/> for 8 channels after a status word, unrolled: an interpreter pays double for the loop.
    /// </summary>
    public long DecodeEight(byte[] b, int[] counts)
    {
        int scale = Scale;
        int[] railed = _railed;
        counts[0] = (((sbyte)b[3] << 16) | (b[4] << 8) | b[5]) * scale;
        counts[1] = (((sbyte)b[6] << 16) | (b[7] << 8) | b[8]) * scale;
        counts[2] = (((sbyte)b[9] << 16) | (b[10] << 8) | b[11]) * scale;
        counts[3] = (((sbyte)b[12] << 16) | (b[13] << 8) | b[14]) * scale;
        counts[4] = (((sbyte)b[15] << 16) | (b[16] << 8) | b[17]) * scale;
        counts[5] = (((sbyte)b[18] << 16) | (b[19] << 8) | b[20]) * scale;
        counts[6] = (((sbyte)b[21] << 16) | (b[22] << 8) | b[23]) * scale;
        counts[7] = (((sbyte)b[24] << 16) | (b[25] << 8) | b[26]) * scale;
        return railed[b[3]] | (railed[b[6]] << 1) | (railed[b[9]] << 2) | (railed[b[12]] << 3)
            | (railed[b[15]] << 4) | (railed[b[18]] << 5) | (railed[b[21]] << 6) | (railed[b[24]] << 7);
    }
}
