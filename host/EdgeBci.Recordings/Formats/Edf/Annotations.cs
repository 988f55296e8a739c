using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Edf;

/// <summary>The time-stamped annotation lists (TALs) of an EDF+ or BDF+ file, in the file's own time.</summary>
internal sealed class Annotations
{
    /// <summary>MNE's name for samples that stand in for lost ones.</summary>
    public const string GapText = "BAD_ACQ_SKIP";

    /// <summary>Our name for the samples that only fill the last record.</summary>
    public const string PaddingText = "BAD_PADDING";

    public const byte DurationMark = 0x15;
    public const byte TextMark = 0x14;

    public List<RecordingEvent> Events { get; } = [];

    public int Malformed { get; private set; }

    /// <summary>Reads one record's lists, and gives the record's start if the first list keeps time.</summary>
    public double? Read(ReadOnlySpan<byte> bytes)
    {
        double? start = null;
        bool first = true;
        bytes = bytes.TrimEnd((byte)0);
        foreach (Range range in bytes.Split((byte)0))
        {
            ReadOnlySpan<byte> list = bytes[range];
            if (list.IsEmpty)
            {
                continue;
            }

            int texts = list.IndexOf(TextMark);
            if (texts < 0 || !TryTimes(list[..texts], out double onset, out double duration))
            {
                Malformed++;
            }
            else
            {
                start = first && list[(texts + 1)..] is [] or [TextMark, ..] ? onset : start;
                AddTexts(list[(texts + 1)..], onset, duration);
            }

            first = false;
        }

        return start;
    }

    private static bool TryTimes(ReadOnlySpan<byte> times, out double onset, out double duration)
    {
        int mark = times.IndexOf(DurationMark);
        (onset, duration) = (0, 0);
        return times is [(byte)'+' or (byte)'-', ..]
            && Numbers.TryParse(TextDecoding.Decode(mark < 0 ? times : times[..mark]), out onset)
            && (mark < 0 || mark == times.Length - 1 || Numbers.TryParse(TextDecoding.Decode(times[(mark + 1)..]), out duration))
            && duration >= 0;
    }

    private void AddTexts(ReadOnlySpan<byte> texts, double onset, double duration)
    {
        foreach (Range range in texts.Split(TextMark))
        {
            // MNE ties an annotation to a channel with "text@@channel".
            if (TextDecoding.Decode(texts[range]).Split("@@")[0].Trim() is { Length: > 0 } text)
            {
                Limits.CheckEvents(Events.Count + 1);
                Events.Add(new RecordingEvent(onset, duration, text));
            }
        }
    }
}
