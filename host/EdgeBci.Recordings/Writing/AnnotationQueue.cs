using System.Globalization;
using System.Text;
using EdgeBci.Recordings.Formats.Edf;

namespace EdgeBci.Recordings.Writing;

/// <summary>Annotations that wait for room in a BDF+ record.</summary>
internal sealed class AnnotationQueue
{
    /// <summary>Kept free in each record for its start time and, in the last, for the mark of the padding.</summary>
    public const int ReservedBytes = 72;

    private readonly Queue<byte[]> _waiting = new();

    public bool IsEmpty => _waiting.Count == 0;

    public static byte[] Encode(double onset, double duration, string text)
    {
        string Time(double seconds) => Math.Abs(seconds).ToString("0.#######", CultureInfo.InvariantCulture);
        string length = duration > 0 ? $"{(char)Annotations.DurationMark}{Time(duration)}" : "";
        string plain = string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
        char mark = (char)Annotations.TextMark;
        return Encoding.UTF8.GetBytes($"{(onset < 0 ? '-' : '+')}{Time(onset)}{length}{mark}{plain}{mark}\0");
    }

    public void Add(byte[] annotation) => _waiting.Enqueue(annotation);

    /// <summary>Writes a record's start time and as many annotations as fit, and gives the room that is left.</summary>
    public Span<byte> Fill(Span<byte> room, decimal recordStart)
    {
        room.Clear();
        byte[] stamp = Encode((double)recordStart, 0, "");
        stamp.CopyTo(room);
        Span<byte> rest = room[stamp.Length..];
        int free = room.Length - ReservedBytes;
        while (_waiting.TryPeek(out byte[]? next) && next.Length <= free)
        {
            _waiting.Dequeue().CopyTo(rest);
            rest = rest[next.Length..];
            free -= next.Length;
        }

        return rest;
    }
}
