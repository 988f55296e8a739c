using System.Globalization;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Gdf;

/// <summary>The binary header of a GDF 1.x or 2.x file (Schlögl, "GDF - a general dataformat for biosignals").</summary>
internal sealed class GdfHeader
{
    private const int BlockBytes = 256;
    private const int EventTextsTag = 1;

    private readonly byte[] _bytes;

    public GdfHeader(Stream stream)
    {
        _bytes = stream.Bytes(0, BlockBytes, "header");
        Version = Numbers.TryParse(TextDecoding.Field(_bytes.AsSpan(4, 4)), out double version) && version is >= 1 and < 3
            ? version
            : throw new InputException($"It is {Format}, and we read versions 1 and 2. Convert it with BioSig's save2gdf.");
        SignalCount = Limits.CheckChannels((long)At(252, IsOld ? SampleType.UInt32 : SampleType.UInt16));
        long length = (long)(IsOld ? At(184, SampleType.Int64) : At(184, SampleType.UInt16) * BlockBytes);
        _bytes = length >= (SignalCount + 1) * BlockBytes
            ? stream.Bytes(0, length, "header")
            : throw new InputException(
                $"Its header is too short for its {SignalCount} signals, so it is damaged. Export it again.");
    }

    public double Version { get; }

    public string Format => TextDecoding.Field(_bytes.AsSpan(0, 8));

    public int SignalCount { get; }

    public int Bytes => _bytes.Length;

    public long Records => (long)At(236, SampleType.Int64);

    public double RecordSeconds => Version >= 2.21
        ? At(244, SampleType.Float64)
        : Math.Max(At(244, SampleType.UInt32), 1) / At(248, SampleType.UInt32);

    public DateTime? Start
    {
        get
        {
            if (IsOld)
            {
                string text = TextDecoding.Field(_bytes.AsSpan(168, 14));
                return DateTime.TryParseExact(text, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, default, out DateTime start)
                    ? start
                    : null;
            }

            // Days in 32.32 fixed point, where day 719529 is 1 January 1970.
            double days = (At(168, SampleType.UInt64) / 4294967296) - 719529;
            return days is > 0 and < 100_000 ? DateTime.UnixEpoch.AddDays(days) : null;
        }
    }

    private bool IsOld => Version < 1.9;

    public static bool Begins(ReadOnlySpan<byte> head) => head.StartsWith("GDF "u8) && head is [_, _, _, _, _, (byte)'.', ..];

    public (SampleType Type, int PerRecord) Storage(int slot) => (TypeOf(slot), (int)Field(slot, 216, SampleType.UInt32));

    /// <summary>Null if its limits give no scale.</summary>
    public Signal? Signal(int slot)
    {
        string unit = (IsOld ? 0 : Field(slot, 102, SampleType.UInt16)) switch
        {
            4256 => "V",
            4274 => "mV",
            4275 => "uV",
            4276 => "nV",
            _ => Text(slot, 96, IsOld ? 8 : 6),
        };
        SampleType digital = IsOld ? SampleType.Int64 : SampleType.Float64;
        var signal = new Signal(slot, Label(slot), unit) { Whole = TypeOf(slot).IsWhole() };
        (double least, double most) = (Field(slot, 104, SampleType.Float64), Field(slot, 112, SampleType.Float64));
        return signal.TryScale(least, most, Field(slot, 120, digital), Field(slot, 128, digital)) ? signal : null;
    }

    public string Label(int slot) => Text(slot, 0, 16);

    /// <summary>The texts of the user's own event codes, indexed by code.</summary>
    public string[] EventTexts()
    {
        for (int at = (SignalCount + 1) * BlockBytes; !IsOld && at + 4 <= Bytes && _bytes[at] != 0;)
        {
            int length = Math.Min((int)At(at + 1, SampleType.UInt24), Bytes - at - 4);
            if (_bytes[at] == EventTextsTag)
            {
                return TextDecoding.Decode(_bytes.AsSpan(at + 4, length)).Split('\0', 257)[..^1];
            }

            at += 4 + length;
        }

        return [];
    }

    private SampleType TypeOf(int slot) => Field(slot, 220, SampleType.UInt32) switch
    {
        1 => SampleType.Int8,
        2 => SampleType.UInt8,
        3 => SampleType.Int16,
        4 => SampleType.UInt16,
        5 => SampleType.Int32,
        6 => SampleType.UInt32,
        7 => SampleType.Int64,
        8 => SampleType.UInt64,
        16 => SampleType.Float32,
        17 => SampleType.Float64,
        279 => SampleType.Int24,
        535 => SampleType.UInt24,
        double other => throw new InputException(
            $"Signal {slot + 1} has the sample type {Numbers.Show(other)}, which we do not read. "
            + "Convert it with BioSig's save2gdf."),
    };

    private double At(int offset, SampleType type) => type.Decode(_bytes.AsSpan(offset));

    private double Field(int slot, int field, SampleType type) =>
        At(BlockBytes + (field * SignalCount) + (slot * type.Size()), type);

    private string Text(int slot, int field, int size) =>
        TextDecoding.Field(_bytes.AsSpan(BlockBytes + (field * SignalCount) + (slot * size), size));
}
