using System.Globalization;
using System.Text;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Edf;

/// <summary>The text header of an EDF or BDF file (Kemp et al. 1992; Kemp and Olivan 2003).</summary>
internal sealed class EdfHeader
{
    public const int BlockBytes = 256;

    /// <summary>Ends the recording field of the files that we write.</summary>
    public const string OwnEquipment = "EdgeBci";

    private readonly byte[] _fixed;
    private readonly byte[] _signals;

    public EdfHeader(Stream stream)
    {
        _fixed = stream.Bytes(0, BlockBytes, "header");
        SignalCount = Limits.CheckChannels((long)Number(Text(252, 4), "number of signals"));
        _signals = stream.Bytes(BlockBytes, SignalCount * BlockBytes, $"header for {SignalCount} signals");
        if (Numbers.TryParse(Text(184, 8), out double claimed) && claimed != Bytes)
        {
            throw new InputException(
                $"Its header claims to be {Text(184, 8)} bytes long, where {SignalCount} signals take {Bytes}. "
                + "It is damaged: export it again.");
        }
    }

    public bool IsBdf => _fixed[0] == 0xFF;

    public int SignalCount { get; }

    public int Bytes => (SignalCount + 1) * BlockBytes;

    public string RecordingField => Text(88, 80);

    public string Format => (IsBdf ? "BDF" : "EDF") + Text(192, 44) switch
    {
        ['E' or 'B', 'D', 'F', '+', 'D', ..] => "+D",
        ['E' or 'B', 'D', 'F', '+', ..] => "+",
        _ => "",
    };

    public long Records => Text(236, 8) == "" ? -1 : (long)Number(Text(236, 8), "number of records");

    public double RecordSeconds => Number(Text(244, 8), "record duration");

    /// <summary>Null if it is malformed, or the date that stands for "withheld".</summary>
    public DateTime? Start
    {
        get
        {
            string text = Text(168, 16);
            string century = string.CompareOrdinal(Text(174, 2), "85") >= 0 ? "19" : "20";
            bool given = text.Length == 16 && !text.StartsWith("01.01.85", StringComparison.Ordinal);
            return given && DateTime.TryParseExact(
                text.Insert(6, century), "dd.MM.yyyyHH.mm.ss", CultureInfo.InvariantCulture, default, out DateTime start)
                ? start
                : null;
        }
    }

    public static bool Begins(ReadOnlySpan<byte> head) =>
        (head is [0xFF, ..] && head[1..].StartsWith("BIOSEMI"u8))
        || (head is [(byte)'0', _, _, _, _, _, _, _, ..] && !head[1..8].ContainsAnyExcept((byte)' ', (byte)0)
            && !head[Math.Min(head.Length, 168)..Math.Min(head.Length, BlockBytes)].ContainsAny((byte)'\n', (byte)'\r'));

    public string Label(int signal) => SignalText(signal, 0, 16);

    public string Unit(int signal) => SignalText(signal, 96, 8);

    public bool IsAnnotations(int signal) => Label(signal) is "EDF Annotations" or "BDF Annotations";

    /// <summary>Physical minimum and maximum, then digital; NaN for one that is not a number.</summary>
    public double[] Range(int signal) =>
        [.. Enumerable.Range(0, 4)
            .Select(i => Numbers.TryParse(SignalText(signal, 104 + (8 * i), 8), out double x) ? x : double.NaN)];

    public int PerRecord(int signal) =>
        Number(SignalText(signal, 216, 8), $"samples per record of signal {signal + 1}") is >= 0 and var count
        && count <= int.MaxValue && double.IsInteger(count)
            ? (int)count
            : throw new InputException($"Its header gives signal {signal + 1} an impossible number of samples. Export it again.");

    private static double Number(string text, string field) => Numbers.TryParse(text, out double value)
        ? value
        : throw new InputException($"Its header has '{text}' for the {field}, which is not a number. Export it again.");

    private string Text(int offset, int size) => Encoding.Latin1.GetString(_fixed, offset, size).Replace('\0', ' ').Trim();

    private string SignalText(int signal, int field, int size) =>
        TextDecoding.Field(_signals.AsSpan((field * SignalCount) + (signal * size), size));
}
