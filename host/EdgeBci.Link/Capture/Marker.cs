using System.Text;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Link.Capture;

/// <summary>Something that happened at a <see cref="System.Diagnostics.Stopwatch"/> time of the host.</summary>
/// <param name="Duration">Seconds; 0 if it has none.</param>
internal sealed record Marker(long Timestamp, string Text, double Duration = 0)
{
    public const int MaxBytes = 200;

    /// <summary>Reads "TEXT", or "TEXT", a tab and its seconds. Null for a blank line.</summary>
    /// <exception cref="FormatException">The message is fit to show to a user.</exception>
    public static Marker? Parse(string line, long timestamp)
    {
        string[] fields =
            line.TrimStart('\uFEFF').Split('\t', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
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
}
