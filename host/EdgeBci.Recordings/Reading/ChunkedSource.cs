using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Reading;

/// <summary>Samples that lie in chunks about a file, each sample with all its channels together: FIF and XDF.</summary>
/// <param name="stamped">Each sample begins with a byte that counts the bytes of its time stamp, as in XDF.</param>
internal sealed class ChunkedSource(Func<Stream> open, int channels, bool stamped) : ISampleSource
{
    private readonly List<long> _firstSamples = [];
    private readonly List<(long Offset, int Bytes, int Samples, SampleType Type)> _chunks = [];

    public long Samples { get; private set; }

    public void Add(long offset, int bytes, int samples, SampleType type)
    {
        _firstSamples.Add(Samples);
        _chunks.Add((offset, bytes, samples, type));
        Samples += samples;
    }

    public void Read(int[] slots, long start, int count, double[][] into, int at)
    {
        using Stream stream = open();
        for (int c = Sorted.CountUpTo(_firstSamples, start) - 1, done = 0; done < count; c++)
        {
            (long offset, int bytes, int samples, SampleType type) = _chunks[c];
            int skip = (int)(start + done - _firstSamples[c]);
            int length = Math.Min(samples - skip, count - done);
            int stride = channels * type.Size();
            byte[] rows = stamped
                ? WithoutStamps(stream.Bytes(offset, bytes, "chunk"), skip, length, stride)
                : stream.Bytes(offset + ((long)skip * stride), (long)length * stride, "buffer");
            for (int i = 0; i < slots.Length && length > 0; i++)
            {
                type.Decode(rows.AsSpan(slots[i] * type.Size()), stride, into[i].AsSpan(at + done, length));
            }

            done += length;
        }
    }

    private static byte[] WithoutStamps(byte[] chunk, int skip, int length, int stride)
    {
        for (int n = -skip, from = 0; n < length; n++, from += stride)
        {
            from += 1 + chunk[from];
            if (n >= 0)
            {
                Array.Copy(chunk, from, chunk, n * stride, stride);
            }
        }

        return chunk;
    }
}
