using EdgeBci.Electrodes;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;

namespace EdgeBci.Recordings.Inspecting;

/// <summary>The flags that <c>train</c> would need for a recording, with blanks for what only the user knows.</summary>
internal static class TrainSuggestion
{
    public const string Blank = "___";

    // Blocks longer than this are not single trials.
    private const double LongestTrial = 15;
    private const int MostChannels = 64;

    private static readonly string[] MotorStrip = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"];

    public static List<string> Flags(Recording recording, ChannelSurvey[] health)
    {
        List<string> flags = [];
        if (recording.Events.Count == 0)
        {
            flags.AddRange(["--events", Blank]);
        }

        ClassMap? classes = ClassMap.SelfExplained([recording]);
        if (classes == null)
        {
            flags.AddRange(recording.Events.Any(e => e.Code == EventCodes.HiddenCue)
                ? ["--labels", Blank]
                : ["--classes", ClassMap.LikelyGraz([recording])?.ToString() ?? $"left={Blank},right={Blank}"]);
        }

        ChannelSurvey[] eeg = [.. health.Where(channel => channel.Channel.Kind == ChannelKind.Eeg)];
        string[] sound = [.. eeg.Where(channel => !channel.IsFaulty).Select(channel => channel.Channel.Name)];
        if (sound.Length is < 2 or > MostChannels)
        {
            flags.AddRange(
                ["--channels", MotorStrip.Intersect(sound).Count() >= 3 ? string.Join(',', MotorStrip.Intersect(sound)) : Blank]);
        }
        else if (sound.Length < eeg.Length)
        {
            // Positions are shorter than made-up names, and need no quoting.
            IEnumerable<string> chosen = health.Index().Where(entry => sound.Contains(entry.Item.Channel.Name))
                .Select(entry => (entry.Item.Channel.Name, Position: $"{entry.Index + 1}"))
                .Select(channel => ElectrodeName.IsPosition(channel.Name) ? channel.Name : channel.Position);
            flags.AddRange(["--channels", string.Join(',', chosen)]);
        }

        IEnumerable<RecordingEvent> cues = recording.Events.Where(e => classes?.Codes.Contains(e.Code) ?? true);
        if (recording.Options.Split == null && cues.Select(e => e.Duration).Median() > LongestTrial)
        {
            flags.AddRange(["--split", "4"]);
        }

        return flags;
    }
}
