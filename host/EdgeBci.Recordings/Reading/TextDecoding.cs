using System.Text;
using System.Text.Unicode;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Reading;

/// <summary>Text in whatever encoding Windows, a spreadsheet or an amplifier's software saved it.</summary>
internal static class TextDecoding
{
    private static Encoding Ansi => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>UTF-8 where it is valid, and otherwise Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Ansi).GetString(bytes);

    /// <summary>A fixed-width field of a binary header, without its padding.</summary>
    public static string Field(ReadOnlySpan<byte> bytes) =>
        Decode(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes).Trim();

    public static StreamReader OpenText(string path)
    {
        FileStream stream = InputFile.Open(path);
        byte[] head = stream.Bytes(0, Math.Min(stream.Length, 1 << 16), "start");
        stream.Position = 0;
        return new StreamReader(stream, Guess(head), detectEncodingFromByteOrderMarks: true, 1 << 16);
    }

    /// <summary>The whole of a small text file.</summary>
    public static string ReadAll(string path)
    {
        using StreamReader reader = OpenText(path);
        return reader.BaseStream.Length <= Limits.BlockBytes / 4
            ? reader.ReadToEnd()
            : throw new InputException(
                $"It is over {Limits.BlockBytes >> 22} MB, too large for a file of its kind. Check its name.");
    }

    /// <summary>The start of a file as text, to tell its format by.</summary>
    public static string Preview(byte[] head)
    {
        using var reader = new StreamReader(new MemoryStream(head), Guess(head), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    // For files with no byte-order mark. In UTF-16, every other byte of plain text is zero.
    private static Encoding Guess(ReadOnlySpan<byte> head) => head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) ? Encoding.UTF8 : Ansi,
    };
}
