using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Events;

/// <summary>The two classes, and the event code of each. A positive score means the second.</summary>
internal sealed class ClassMap(string[] names, string[] codes)
{
    private static readonly ClassMap Example = new(["left", "right"], ["T1", "T2"]);

    public string[] Names { get; } = names;

    public string[] Codes { get; } = codes;

    // For the user to fill in.
    private ClassMap Blank => new(Names, ["CODE", "CODE"]);

    /// <summary>Reads "left=T1,right=T2". A class given without a code is its own code.</summary>
    public static ClassMap Parse(string text) => Of(
        [
            .. text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries)).Select(part => (part[0], part[^1])),
        ],
        $"{Setting.Classes.To(text)}",
        $"{Setting.Classes.To(Example)}");

    /// <summary>Checks classes that came from <paramref name="origin"/>, which an error names.</summary>
    public static ClassMap Of((string Name, string Code)[] classes, Phrase origin, Phrase example)
    {
        string? fault = classes.Length != 2 ? $"gives {classes.Length} {(classes.Length == 1 ? "class" : "classes")}"
            : classes.Any(c => c.Name.Length == 0 || c.Code.Length == 0) ? "leaves a name or a code blank"
            : Same(classes[0].Name, classes[1].Name) ? "gives both classes one name"
            : EventCodes.Tidy(classes[0].Code) == EventCodes.Tidy(classes[1].Code) ? "gives both classes one code"
            : null;
        return fault == null
            ? new ClassMap([.. classes.Select(c => c.Name)], [.. classes.Select(c => EventCodes.Tidy(c.Code))])
            : throw new InputException(
                $"{origin} {fault}.",
                $"Give two classes, each with its event code, as in {example}.");
    }

    /// <summary>Left and right, if the recordings' codes explain themselves.</summary>
    public static ClassMap? SelfExplained(IReadOnlyList<Recording> recordings) =>
        (CodeOf("left", recordings), CodeOf("right", recordings)) is ({ } left, { } right)
            ? new ClassMap(["left", "right"], [left, right])
            : null;

    /// <summary>Left and right as Graz codes, if both occur. They may be plain numbers, so this is only to suggest.</summary>
    public static ClassMap? LikelyGraz(IReadOnlyList<Recording> recordings) =>
        new ClassMap(["left", "right"], [EventCodes.LeftHand, EventCodes.RightHand]) is var graz
            && graz.Absent(recordings).Length == 0 ? graz : null;

    /// <summary>The classes to train on: those given, or else those that explain themselves. Both must occur.</summary>
    public static ClassMap ForTraining(ClassMap? given, IReadOnlyList<Recording> recordings)
    {
        if (recordings.All(recording => recording.Events.Count == 0))
        {
            throw new InputException(
                $"{Subject(recordings)} no events, and training needs cues.",
                $"Name the column that holds them with {Setting.MarkerColumn}, or a table of them with {Setting.Events}.");
        }

        if ((given ?? SelfExplained(recordings)) is not { } classes)
        {
            string cause = (CodeOf("left", recordings) ?? CodeOf("right", recordings)) != null
                || EventTally.Count(recordings).Length == 1
                ? "cues of one class only, and training needs two"
                : "event codes that do not say which class is which";
            throw new InputException(
                $"{Subject(recordings)} {cause}. Codes present: {EventTally.List(recordings)}.",
                LikelyGraz(recordings) is { } graz
                    ? (Phrase)$"If they are Graz codes, give {Setting.Classes.To(graz)}."
                    : (Phrase)$"Give each class its code, as in {Setting.Classes.To(Example.Blank)}.{HiddenCueHint(recordings)}");
        }

        int[] absent = classes.Absent(recordings);
        return absent.Length == 0 ? classes : throw new InputException(classes.Unknown(absent, recordings));
    }

    /// <summary>
    /// The codes of a model's classes in recordings to test on, in the model's order. The recordings may lack cues,
    /// which earns at most a warning, but a code that the user typed must not be a slip.
    /// </summary>
    public static ClassMap ForModel(
        ClassMap model, ClassMap? given, IReadOnlyList<Recording> recordings, ICollection<Problem> warnings)
    {
        ClassMap classes = given == null ? model : given.InOrderOf(model);
        int[] absent = classes.Absent(recordings);
        if (given == null && absent.Length == 2)
        {
            classes = new ClassMap(model.Names, [.. model.Names.Select((name, i) => CodeOf(name, recordings) ?? model.Codes[i])]);
            absent = classes.Absent(recordings);
        }

        int otherCodes = EventTally.Count(recordings).Length - (2 - absent.Length);
        if (given != null && otherCodes > 0 && absent.Any(i => absent.Length == 2 || classes.Codes[i] != model.Codes[i]))
        {
            throw new InputException(classes.Unknown(absent, recordings));
        }

        if (absent.Length > 0 && recordings.Any(recording => recording.Events.Count > 0))
        {
            warnings.Add(classes.Unknown(absent, recordings));
        }

        return classes;
    }

    public override string ToString() => $"{Names[0]}={Codes[0]},{Names[1]}={Codes[1]}";

    private static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    private static string Subject(IReadOnlyList<Recording> recordings) =>
        recordings.Count == 1 ? $"{recordings[0].Path} has" : $"The {recordings.Count} recordings have";

    private static Phrase? HiddenCueHint(IReadOnlyList<Recording> recordings) =>
        recordings.Any(recording => recording.Events.Any(e => e.Code == EventCodes.HiddenCue))
            ? (Phrase)$" The classes of the cues {EventCodes.HiddenCue} come in a separate file: give it with {Setting.Labels}."
            : null;

    // 769 and 770 are plain numbers unless the format, or the trial starts beside them, show them to be Graz codes.
    private static string? CodeOf(string className, IReadOnlyList<Recording> recordings)
    {
        string[] present = [.. EventTally.Count(recordings).Select(entry => entry.Key)];
        bool graz = present.Contains(EventCodes.TrialStart)
            || recordings.Any(recording => recording.Format.StartsWith("GDF", StringComparison.Ordinal));
        string? side = EventCodes.Side(className);
        string grazCode = side == "left" ? EventCodes.LeftHand : EventCodes.RightHand;
        return side == null
            ? present.FirstOrDefault(code => Same(code, className) && !Numbers.TryParse(code, out _))
            : present.FirstOrDefault(code => EventCodes.Side(code) == side || (graz && code == grazCode));
    }

    private ClassMap InOrderOf(ClassMap model)
    {
        int[] order = [.. model.Names.Select(name => Array.FindIndex(Names, mine => Same(mine, name)))];
        return order.Contains(-1)
            ? throw new InputException(
                $"The classes given are {Names[0]} and {Names[1]}, but the model's are {model.Names[0]} and {model.Names[1]}.",
                $"Use the model's names, as in {Setting.Classes.To(model.Blank)}.")
            : new ClassMap(model.Names, [.. order.Select(i => Codes[i])]);
    }

    private int[] Absent(IReadOnlyList<Recording> recordings) =>
        [.. Enumerable.Range(0, 2).Where(i => recordings.All(recording => recording.CodesOf(Codes[i]).Count == 0))];

    private Problem Unknown(int[] absent, IReadOnlyList<Recording> recordings) => new(
        $"{Subject(recordings)} no event {string.Join(" or ", absent.Select(i => $"{Codes[i]} ({Names[i]})"))}"
        + $"{(absent.Length == 1 ? ", which leaves one class only" : "")}. Codes present: {EventTally.List(recordings)}.",
        $"Choose among them with {Setting.Classes.To(Blank)}.{HiddenCueHint(recordings)}");
}
