using System.Globalization;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.BrainVision;

/// <summary>Reads a .vmrk file. Codes are "type/description", as in MNE; each later "New Segment" is a pause.</summary>
internal static class MarkerFile
{
    private const string NewSegment = "New Segment";

    public static void Read(string path, Draft draft)
    {
        Marker[] markers = [.. new IniFile(path).Section("Marker Infos").Select(Parse).OrderBy(marker => marker.Sample)];
        Marker? last = null;
        foreach (Marker segment in markers.Where(marker => marker.Type == NewSegment && marker.Sample < draft.StoredSamples))
        {
            if (segment.Sample <= 0)
            {
                draft.Start = segment.Date;
            }
            else
            {
                AddPause(draft, last, segment);
            }

            last = segment;
        }

        Func<long, long> place = draft.Placement();
        foreach (Marker marker in markers.Where(marker => marker.Type != NewSegment || marker.Sample > 0))
        {
            double duration = marker.Length > 1 ? marker.Length / draft.Rate : 0;
            draft.AddEvent(place(marker.Sample) / draft.Rate, duration, $"{marker.Type}/{marker.Text}");
        }
    }

    private static void AddPause(Draft draft, Marker? last, Marker segment)
    {
        double? lost = ((segment.Date - last?.Date)?.TotalSeconds * draft.Rate) - (segment.Sample - last?.Sample);
        if (lost >= 1)
        {
            draft.Skips.Add(new Gap(segment.Sample, (long)Math.Round(lost.Value)));
        }
        else if (!(lost > -2))
        {
            // Without usable dates the pause has no known length, but filters must still restart.
            draft.Skips.Add(new Gap(segment.Sample, 1));
        }
    }

    private static Marker Parse((string Key, string Value) entry)
    {
        string[] fields = IniFile.Fields(entry.Value, 6);
        double length = Numbers.TryParse(fields[3], out double samples) ? samples : 0;
        bool dated = DateTime.TryParseExact(
            fields[5], "yyyyMMddHHmmssffffff", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date);
        return Numbers.TryParse(fields[2], out double position) && position is >= 0 and < 1e15
            ? new Marker(fields[0], fields[1], Math.Max((long)position - 1, 0), length, dated ? date : null)
            : throw new InputException($"Its marker {entry.Key} has the position '{fields[2]}'. Correct or remove that line.");
    }

    private sealed record Marker(string Type, string Text, long Sample, double Length, DateTime? Date);
}
