using System.Buffers.Binary;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Fif;

/// <summary>One tag of a FIF file, and the kind of the innermost block that holds it.</summary>
internal readonly record struct FifTag(int Block, int Kind, int Type, long Offset, int Bytes);

/// <summary>The tags of a FIF file. Everything in it is big-endian.</summary>
internal sealed class FifFile
{
    private const int TagHeaderBytes = 16;
    private const int BlockStart = 104;
    private const int BlockEnd = 105;

    private readonly Stream _stream;

    public FifFile(Stream stream)
    {
        _stream = stream;
        Stack<int> blocks = [];
        for (long at = 0; at >= 0 && stream.Length - at >= TagHeaderBytes;)
        {
            byte[] head = stream.Bytes(at, TagHeaderBytes, "tag");
            var tag = new FifTag(
                blocks.TryPeek(out int block) ? block : 0, Int(head, 0), Int(head, 4), at + TagHeaderBytes, Int(head, 8));
            long held = stream.Length - tag.Offset;
            if (tag.Bytes < 0 || tag.Bytes > held)
            {
                Unfinished = tag with { Bytes = (int)Math.Clamp(held, 0, Math.Max(tag.Bytes, 0)) };
                break;
            }

            if (tag.Kind == BlockStart)
            {
                blocks.Push((int)Number(tag));
            }
            else if (tag.Kind != BlockEnd || !blocks.TryPop(out _))
            {
                Tags.Add(tag);
            }

            // A pointer that leads backwards could loop for ever.
            int next = Int(head, 12);
            at = next == 0 ? tag.Offset + tag.Bytes : next >= tag.Offset + tag.Bytes ? next : -1;
        }

        IsCutShort = blocks.Count > 0;
    }

    public List<FifTag> Tags { get; } = [];

    /// <summary>What there is of a tag in which the file ends.</summary>
    public FifTag? Unfinished { get; }

    public bool IsCutShort { get; }

    /// <summary>The first tag is the file's identifier: kind 100, type 31, 20 bytes.</summary>
    public static bool Begins(ReadOnlySpan<byte> head) => head is [0, 0, 0, 100, 0, 0, 0, 31, 0, 0, 0, 20, ..];

    public static int Int(byte[] bytes, int offset) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(offset));

    public static SampleType TypeOf(FifTag tag) => tag.Type switch
    {
        2 or 16 => SampleType.Int16BigEndian,
        3 => SampleType.Int32BigEndian,
        4 => SampleType.Float32BigEndian,
        5 => SampleType.Float64BigEndian,
        _ => throw new InputException($"Its tag {tag.Kind} has the type {tag.Type}, not real numbers. Save it again from MNE."),
    };

    public IEnumerable<FifTag> Find(int block, int kind) => Tags.Where(tag => tag.Block == block && tag.Kind == kind);

    public byte[] Bytes(FifTag tag) => _stream.Bytes(tag.Offset, tag.Bytes, "tag");

    public string Text(FifTag tag) => TextDecoding.Decode(Bytes(tag));

    public double[] Values(FifTag tag)
    {
        double[] values = new double[tag.Bytes / TypeOf(tag).Size()];
        TypeOf(tag).Decode(Bytes(tag), TypeOf(tag).Size(), values);
        return values;
    }

    public double Number(FifTag tag) => Values(tag) is [double value, ..] && double.IsFinite(value)
        ? value
        : throw new InputException($"Its tag {tag.Kind} holds no number, so it is damaged. Save it again from MNE.");
}
