using System.Diagnostics;
using System.Text;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Link.Capture;

/// <summary>Something that happened at a <see cref="Stopwatch"/> time of the host.</summary>
/// <param name="Duration">Seconds; 0 if it has none.</param>
internal sealed record Marker(long Timestamp, string Text, double Duration = 0)
{
    public const int MaxBytes = 200;

    // Half of what a sample clock remembers.
    private const double FurthestSeconds = 30;

    /// <summary>
    /// Reads "TEXT", then optionally a tab and its seconds, then optionally a tab and "@" with its own Unix time. Null for a
    /// blank line.
    /// </summary>
    /// <param name="timestamp">Its time, if it has none of its own.</param>
    /// <exception cref="FormatException">The message is fit to show to a user.</exception>
    public static Marker? Parse(string line, long timestamp)
    {
        string[] fields =
            line.TrimStart('\uFEFF').Split('\t', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (fields is [_, .., ['@', .. string own]])
        {
            (timestamp, fields) = (FromUnixTime(own, line), fields[..^1]);
        }

        double duration = 0;
        bool wellFormed = fields.Length < 2
            || (fields.Length == 2 && Numbers.TryParse(fields[1], out duration) && duration is >= 0 and <= 86400);
        if (!wellFormed || Encoding.UTF8.GetByteCount(line) > MaxBytes)
        {
            throw new FormatException(
                $"The marker '{line}' is left out. Write TEXT, or TEXT, a tab and its seconds, in at most {MaxBytes} bytes.");
        }

        return fields.Length == 0 ? null : new Marker(timestamp, fields[0], duration);
    }

    private static long FromUnixTime(string text, string line)
    {
        bool isNumber = Numbers.TryParse(text, out double unixTime);
        (double ahead, long now) = (unixTime - (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds, Stopwatch.GetTimestamp());
        return isNumber && Math.Abs(ahead) <= FurthestSeconds
            ? now + (long)(ahead * Stopwatch.Frequency)
            : throw new FormatException(
                $"The marker '{line}' is left out. After @, give seconds since 1970 by this computer's clock, "
                + $"within {FurthestSeconds} s of now.");
    }
}
