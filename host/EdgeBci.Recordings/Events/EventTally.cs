using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Events;

/// <summary>Which event codes some recordings hold, and how often.</summary>
internal static class EventTally
{
    private const int MostListed = 20;

    /// <summary>Each code with its count, in order of first appearance. A cue that was taken back does not count.</summary>
    public static KeyValuePair<string, int>[] Count(IEnumerable<Recording> recordings) =>
        [.. recordings.SelectMany(recording => recording.StandingEvents()).CountBy(e => e.Code)];

    /// <summary>"T0 (15), T1 (8)", for messages.</summary>
    public static string List(IEnumerable<Recording> recordings)
    {
        KeyValuePair<string, int>[] counts = [.. Count(recordings).OrderByDescending(entry => entry.Value)];
        IEnumerable<string> listed = counts.Take(MostListed).OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry =>
            EventCodes.Meaning(entry.Key) is { } meaning
                ? $"{entry.Key} ({entry.Value}, {meaning})"
                : $"{entry.Key} ({entry.Value})");
        return string.Join(", ", listed) + (counts.Length > MostListed ? $" and {counts.Length - MostListed} more" : "");
    }
}
