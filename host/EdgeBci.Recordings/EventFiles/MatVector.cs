using System.Buffers.Binary;
using System.IO.Compression;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.EventFiles;

/// <summary>
/// A MATLAB level 5 file that holds one numeric vector, which is how the BCI competitions publish their labels.
/// </summary>
internal static class MatVector
{
    private const int HeaderBytes = 128;
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int MostBytes = 1 << 20;

    public static double[] Read(Stream stream)
    {
        ReadOnlySpan<byte> rest = stream.Bytes(0, Math.Min(stream.Length, MostBytes), "content");
        Require(rest.Length > HeaderBytes && rest[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M']);
        rest = rest[HeaderBytes..];
        ReadOnlySpan<byte> body = Element(ref rest, out int type);
        Require(rest.IsEmpty);
        if (type == Compressed)
        {
            using var inflater = new ZLibStream(new MemoryStream(body.ToArray()), CompressionMode.Decompress);
            byte[] inflated = new byte[MostBytes];
            rest = inflated.AsSpan(0, inflater.ReadAtLeast(inflated, MostBytes, throwOnEndOfStream: false));
            body = Element(ref rest, out type);
        }

        // Flags (whose first byte is the class: 6 to 15 are numeric), dimensions, name, values.
        Require(type == Matrix && Element(ref body, out _) is [>= 6 and <= 15, ..]);
        Require(Element(ref body, out _) is [1, 0, 0, 0, _, _, _, _] or [_, _, _, _, 1, 0, 0, 0]);
        Element(ref body, out _);
        byte[] stored = Element(ref body, out type).ToArray();
        SampleType? numbers = type switch
        {
            1 => SampleType.Int8,
            2 => SampleType.UInt8,
            3 => SampleType.Int16,
            4 => SampleType.UInt16,
            5 => SampleType.Int32,
            6 => SampleType.UInt32,
            7 => SampleType.Float32,
            9 => SampleType.Float64,
            12 => SampleType.Int64,
            _ => null,
        };
        Require(numbers != null);
        double[] values = new double[stored.Length / numbers!.Value.Size()];
        numbers.Value.Decode(stored, numbers.Value.Size(), values);
        return values;
    }

    // An element of up to four bytes packs its type and size into one word.
    private static ReadOnlySpan<byte> Element(scoped ref ReadOnlySpan<byte> rest, out int type)
    {
        Require(rest.Length >= 8);
        type = BinaryPrimitives.ReadUInt16LittleEndian(rest);
        int small = BinaryPrimitives.ReadUInt16LittleEndian(rest[2..]);
        (int start, int size) = small > 0 ? (4, small) : (8, BinaryPrimitives.ReadInt32LittleEndian(rest[4..]));
        Require(size >= 0 && size <= rest.Length - start);
        ReadOnlySpan<byte> body = rest.Slice(start, size);
        rest = rest[Math.Min((start + size + 7) / 8 * 8, rest.Length)..];
        return body;
    }

    private static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InputException(
                "It is a MATLAB file that holds more than one vector of numbers, or is of version 7.3. "
                + "Save the labels as text: writematrix(classlabel, 'labels.txt').");
        }
    }
}
