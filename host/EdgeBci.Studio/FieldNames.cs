using EdgeBci.Recordings.Wording;
using static System.FormattableString;

namespace EdgeBci.Studio;

/// <summary>The studio's vocabulary, in which a setting is a field's label and an operation is a step of the page.</summary>
internal static class FieldNames
{
    public static IReadOnlyDictionary<string, string> Labels { get; } = new Dictionary<string, string>
    {
        [nameof(Setting.Channels)] = "Channels",
        [nameof(Setting.Classes)] = "Event codes",
        [nameof(Setting.Disturbance)] = "Eyes open and closed",
        [nameof(Setting.FalsePerMinute)] = "Allow at most",
        [nameof(Setting.Method)] = "Method",
    };

    public static Vocabulary Vocabulary { get; } = new(term => term switch
    {
        { Operation: nameof(Operation.Train), Setting: null } => "step 4 (Train)",
        { Operation: nameof(Operation.Push), Setting: null } => "step 5 (Push)",
        { Operation: nameof(Operation.Evaluate), Setting: null } => "step 7 (Explain)",
        { Operation: null, Setting: { } setting } when Labels.TryGetValue(setting, out string? label) =>
            term.Value is null ? $"“{label}”" : Invariant($"“{label}” set to {term.Value}"),
        _ => null,
    });
}
