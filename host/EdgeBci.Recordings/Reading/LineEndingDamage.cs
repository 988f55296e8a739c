using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Reading;

/// <summary>
/// Recognises a binary file that Git, FTP or an editor treated as text. Every sample after the first change is wrong.
/// </summary>
internal static class LineEndingDamage
{
    private const int ConvincingPairs = 8;

    private const string Remedy =
        "Its samples cannot be trusted. "
        + "Fetch it again in binary mode; in Git, add '*.edf binary' and the like to .gitattributes.";

    /// <summary>Refuses a file whose size is wrong in the way that a conversion explains.</summary>
    public static void Check(Stream stream, long dataStart, long claimedRecords, long recordBytes)
    {
        long dataBytes = stream.Length - dataStart;
        double excess = claimedRecords > 0 ? dataBytes - ((double)claimedRecords * recordBytes) : dataBytes % recordBytes;
        if (excess == 0)
        {
            return;
        }

        (long feeds, long returns, long pairs) = Count(stream, dataStart, stream.Length);
        bool grown = pairs == feeds && feeds > 0 && (feeds >= ConvincingPairs || (excess > 0 && excess <= feeds));

        // Shrinking removes one byte from each pair that there was by chance, which is about one in 65,536.
        bool shrunk = pairs == 0 && excess < 0 && -excess <= Math.Min(feeds, 4 + (8.0 * feeds * returns / dataBytes))
            && -excess < recordBytes;
        if (grown || shrunk)
        {
            throw new InputException(
                $"A line-ending conversion ({(grown ? "LF to CRLF" : "CRLF to LF")}) has damaged it"
                + $"{(grown ? "" : $", or else its last {Numbers.Count((long)-excess, "byte")} went missing")}. {Remedy}");
        }
    }

    /// <summary>For formats whose size proves nothing: refuses one whose start has a CR before every LF.</summary>
    public static void CheckGrowth(Stream stream)
    {
        (long feeds, _, long pairs) = Count(stream, 0, 1 << 18);
        if (pairs == feeds && feeds >= 4 * ConvincingPairs)
        {
            throw new InputException($"A line-ending conversion (LF to CRLF) has damaged it. {Remedy}");
        }
    }

    private static (long Feeds, long Returns, long Pairs) Count(Stream stream, long start, long end)
    {
        (long feeds, long returns, long pairs, byte last) = (0, 0, 0, 0);
        byte[] buffer = new byte[1 << 16];
        stream.Position = start;
        for (int read; stream.Position < end && (read = stream.Read(buffer)) > 0; last = buffer[read - 1])
        {
            ReadOnlySpan<byte> bytes = buffer.AsSpan(0, read);
            feeds += bytes.Count((byte)'\n');
            returns += bytes.Count((byte)'\r');
            pairs += bytes.Count("\r\n"u8) + (last == '\r' && bytes[0] == '\n' ? 1 : 0);
        }

        return (feeds, returns, pairs);
    }
}
