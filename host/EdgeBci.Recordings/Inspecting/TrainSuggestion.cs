using EdgeBci.Electrodes;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Inspecting;

/// <summary>The flags that <c>train</c> would need for a recording, with blanks for what only the user knows.</summary>
internal static class TrainSuggestion
{
    public const string Blank = "___";

    // Blocks longer than this are not single trials.
    private const double LongestTrial = 15;
    private const int MostChannels = 64;

    private static readonly string[] MotorStrip = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"];

    public static IEnumerable<string> Flags(Recording recording, ChannelSurvey[] health)
    {
        List<Term> settings = [];
        if (recording.Events.Count == 0)
        {
            settings.Add(Setting.Events.To(Blank));
        }

        ClassMap? classes = ClassMap.SelfExplained([recording]);
        if (classes == null)
        {
            settings.Add(recording.Events.Any(e => e.Code == EventCodes.HiddenCue)
                ? Setting.Labels.To(Blank)
                : Setting.Classes.To(ClassMap.LikelyGraz([recording])?.ToString() ?? $"left={Blank},right={Blank}"));
        }

        ChannelSurvey[] eeg = [.. health.Where(channel => channel.Channel.Kind == ChannelKind.Eeg)];
        string[] sound = [.. eeg.Where(channel => !channel.IsFaulty).Select(channel => channel.Channel.Name)];
        if (sound.Length is < 2 or > MostChannels)
        {
            string[] motor = [.. MotorStrip.Intersect(sound)];
            settings.Add(Setting.Channels.To(motor.Length >= 3 ? string.Join(',', motor) : Blank));
        }
        else if (sound.Length < eeg.Length)
        {
            // Positions are shorter than made-up names, and need no quoting.
            IEnumerable<string> chosen = health.Index().Where(entry => sound.Contains(entry.Item.Channel.Name))
                .Select(entry => (entry.Item.Channel.Name, Position: $"{entry.Index + 1}"))
                .Select(channel => ElectrodeName.IsPosition(channel.Name) ? channel.Name : channel.Position);
            settings.Add(Setting.Channels.To(string.Join(',', chosen)));
        }

        IEnumerable<RecordingEvent> cues = recording.Events.Where(e => classes?.Codes.Contains(e.Code) ?? true);
        if (recording.Options.Split == null && cues.Select(e => e.Duration).Median() > LongestTrial)
        {
            settings.Add(Setting.Split.To(4));
        }

        return Vocabulary.Arguments(settings);
    }
}
