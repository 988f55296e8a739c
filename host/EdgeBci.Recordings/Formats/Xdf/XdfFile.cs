using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Xdf;

/// <summary>The chunks of an XDF file, sorted into streams. After damage it goes on from the next boundary chunk.</summary>
internal sealed class XdfFile
{
    private const int StreamHeaderTag = 2;
    private const int SamplesTag = 3;
    private const int ClockOffsetTag = 4;

    private readonly Stream _stream;
    private readonly long _length;
    private readonly Dictionary<double, XdfStream> _streams = [];

    public XdfFile(Stream stream)
    {
        (_stream, _length) = (stream, stream.Length);
        for (long at = 4; at < _length;)
        {
            if (ReadChunk(at) is { } next)
            {
                at = next;
                continue;
            }

            long resume = NextBoundary(at + 1);
            SkippedBytes += resume - at;
            at = resume;
        }
    }

    public IEnumerable<XdfStream> Streams => _streams.Values;

    /// <summary>The bytes that were damaged or cut short.</summary>
    public long SkippedBytes { get; private set; }

    private static ReadOnlySpan<byte> Boundary =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    public static bool Begins(ReadOnlySpan<byte> head) => head.StartsWith("XDF:"u8);

    /// <summary>
    /// Gives each whole sample's stamp, on the recorder's clock, and hands its chunk and values to the callbacks.
    /// </summary>
    /// <param name="chunk">Gets the offset and size of a chunk's samples, and their number.</param>
    /// <param name="text">Gets the text of each sample, with its channels joined.</param>
    public double[] ReadSamples(XdfStream stream, Action<long, int, int>? chunk, Action<string>? text)
    {
        List<double> stamps = [];
        foreach ((long offset, int bytes) in stream.Chunks)
        {
            ReadOnlySpan<byte> rest = _stream.Bytes(offset, bytes, "chunk");
            long claimed = Length(ref rest);
            (int start, int before) = (bytes - rest.Length, stamps.Count);
            while (stamps.Count - before < claimed && ReadSample(stream, ref rest, stamps, text))
            {
            }

            SkippedBytes += rest.Length;
            chunk?.Invoke(offset + start, bytes - start, stamps.Count - before);
        }

        double[] corrected = [.. stamps];
        stream.Clock.Correct(corrected);
        return corrected;
    }

    private static bool ReadSample(XdfStream stream, ref ReadOnlySpan<byte> chunk, List<double> stamps, Action<string>? text)
    {
        if (chunk is not [0 or 8, ..] || chunk.Length <= chunk[0])
        {
            return false;
        }

        ReadOnlySpan<byte> rest = chunk[(1 + chunk[0])..];
        List<string>? values = text == null ? null : [];
        for (int channel = 0; channel < stream.ChannelCount; channel++)
        {
            long size = stream.Type?.Size() ?? Length(ref rest);
            if (size < 0 || size > rest.Length)
            {
                return false;
            }

            values?.Add(stream.Type is { } type ? EventCodes.Of(type.Decode(rest)) : TextDecoding.Field(rest[..(int)size]));
            rest = rest[(int)size..];
        }

        double step = stream.Rate > 0 ? 1 / stream.Rate : 0;
        stamps.Add(chunk[0] == 8 ? SampleType.Float64.Decode(chunk[1..]) : stamps.Count > 0 ? stamps[^1] + step : double.NaN);
        text?.Invoke(string.Join('/', values!.Where(value => value.Length > 0)));
        chunk = rest;
        return true;
    }

    // One byte that says 1, 4 or 8, then a number of that many bytes. Negative if it is malformed.
    private static long Length(ref ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [1 or 4 or 8, ..] || bytes.Length <= bytes[0])
        {
            return -1;
        }

        long length =
            (long)(bytes[0] == 1 ? SampleType.UInt8 : bytes[0] == 4 ? SampleType.UInt32 : SampleType.UInt64).Decode(bytes[1..]);
        bytes = bytes[(1 + bytes[0])..];
        return length;
    }

    // Gives the offset of the next chunk, or null if this one is malformed.
    private long? ReadChunk(long at)
    {
        Span<byte> buffer = stackalloc byte[31];
        _stream.Position = at;
        ReadOnlySpan<byte> head = buffer[.._stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        int held = head.Length;
        long length = Length(ref head);
        long start = at + held - head.Length;
        if (length < 2 || length > _length - start || length > Limits.BlockBytes)
        {
            return null;
        }

        int tag = (int)SampleType.UInt16.Decode(head);
        double id = length >= 6 ? SampleType.UInt32.Decode(head[2..]) : -1;
        if (tag == StreamHeaderTag && length is > 6 and <= XdfStream.MostHeaderBytes && !_streams.ContainsKey(id))
        {
            _streams[id] = new XdfStream(TextDecoding.Field(_stream.Bytes(start + 6, length - 6, "stream header")));
        }
        else if (tag == SamplesTag && _streams.TryGetValue(id, out XdfStream? sampled))
        {
            sampled.Chunks.Add((start + 6, (int)length - 6));
        }
        else if (tag == ClockOffsetTag && length == 22 && _streams.TryGetValue(id, out XdfStream? timed))
        {
            timed.Clock.Add(SampleType.Float64.Decode(head[6..]), SampleType.Float64.Decode(head[14..]));
        }

        return start + length;
    }

    private long NextBoundary(long from)
    {
        for (; from < _length; from += 4096)
        {
            byte[] block = _stream.Bytes(from, Math.Min(4096 + Boundary.Length, _length - from), "rest");
            if (block.AsSpan().IndexOf(Boundary) is >= 0 and int found)
            {
                return from + found + Boundary.Length;
            }
        }

        return _length;
    }
}
