using System.Text;
using EdgeBci.Recordings;

namespace EdgeBci.Link;

/// <summary>Something that happened at a <see cref="System.Diagnostics.Stopwatch"/> time of the host.</summary>
/// <param name="Duration">Seconds; 0 if it has none.</param>
internal sealed record Marker(long Timestamp, string Text, double Duration = 0)
{
    public const int MaxBytes = 200;

    /// <summary>Reads "TEXT", or "TEXT", a tab and its seconds. Null for a blank line.</summary>
    /// <exception cref="FormatException">The message is fit to show to a user.</exception>
    public static Marker? Parse(string line, long timestamp)
    {
        string[] fields = line.TrimStart('\uFEFF').Split('\t', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        double duration = 0;
        return fields.Length == 0 ? null
            : fields.Length > 2 || (fields.Length == 2 && !(Numbers.TryParse(fields[1], out duration) && duration is >= 0 and <= 86400))
                ? throw new FormatException($"The marker '{line}' is left out. Write TEXT, or TEXT, a tab and its seconds.")
            : Encoding.UTF8.GetByteCount(fields[0]) > MaxBytes
                ? throw new FormatException($"The marker '{fields[0][..20]}...' is left out. Keep a marker within {MaxBytes} bytes.")
            : new Marker(timestamp, fields[0], duration);
    }
}
