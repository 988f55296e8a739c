using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.EventFiles;

namespace EdgeBci.Recordings.Events;

/// <summary>What the event codes of some recordings say about their classes.</summary>
internal sealed class ClassGuess(IReadOnlyList<Recording> recordings)
{
    private const string Rest = "rest";

    // A code that comes less often is a remark, such as "start", and too rare to train on.
    private const int FewestCues = 5;

    private readonly KeyValuePair<string, int>[] _tally = EventTally.Count(recordings);

    /// <summary>Left and right, or else one movement and rest, if the codes say so.</summary>
    public ClassMap? SelfExplained => Map(["left", "right"], IsGraz)
        ?? (CodeOf(Rest) is { } rest && OnlyMovement is var (name, code) ? new ClassMap([Rest, name], [rest, code]) : null);

    /// <summary>Left and right as Graz codes, if both occur. They may be plain numbers, so this is only to suggest.</summary>
    public ClassMap? LikelyGraz => Map(["left", "right"], graz: true);

    /// <summary>A switch whose rest is the pauses, if there are cues of one movement only. This too is only to suggest.</summary>
    public ClassMap? LikelySwitch =>
        OnlyMovement is var (name, code) ? new ClassMap([Rest, name], [ClassCode.Pauses, code]) : null;

    /// <summary>All the movements that the codes name, if they are three or four.</summary>
    public ClassMap? AllMovements =>
        Movements is { Length: > 2 } names ? Map(names[..Math.Min(names.Length, ClassMap.Most)], IsGraz) : null;

    /// <summary>Any of the movements against rest, if the codes name rest and more than one movement.</summary>
    public ClassMap? AnyMovement => CodeOf(Rest) is { } rest && Movements is { Length: > 1 } names
        ? new ClassMap([Rest, "move"], [rest, ClassCode.Join(names.Select(name => CodeOf(name)!))])
        : null;

    /// <summary>The codes that come often enough to train on.</summary>
    public string[] Repeated =>
        [.. _tally.Where(entry => entry.Value >= FewestCues && !Rejections.IsMark(entry.Key)).Select(entry => entry.Key)];

    /// <summary>769 and 770 are plain numbers unless the format, or the trial starts beside them, show otherwise.</summary>
    public bool IsGraz => _tally.Any(entry => entry.Key == EventCodes.TrialStart)
        || recordings.Any(recording => recording.Format.StartsWith("GDF", StringComparison.Ordinal));

    private string[] Movements =>
        [.. EventCodes.Movements.Where(name => _tally.Any(entry => MovementOf(entry.Key, IsGraz) == name))];

    private (string Name, string Code)? OnlyMovement
    {
        get
        {
            string[] cues = [.. Repeated.Where(CouldBeMovement)];
            return (Movements, cues) switch
            {
                ([string name], _) => (name, CodeOf(name)!),
                ([], [string code]) => (code.All(char.IsLetter) ? code : "move", code),
                _ => null,
            };
        }
    }

    /// <summary>The code that says in words, or as a Graz code, that it is this class.</summary>
    public string? CodeOf(string className) => CodeOf(className, IsGraz);

    private static string? MovementOf(string code, bool graz) =>
        EventCodes.Movement(graz ? EventCodes.Meaning(code) ?? code : code);

    private bool CouldBeMovement(string code) =>
        !EventCodes.IsRest(code) && !(IsGraz && EventCodes.Meaning(code) != null);

    private string? CodeOf(string className, bool graz)
    {
        IEnumerable<string> present = _tally.Select(entry => entry.Key);
        return EventCodes.Movement(className) is { } movement
            ? present.FirstOrDefault(code => MovementOf(code, graz) == movement)
            : present.FirstOrDefault(
                code => code.Equals(className, StringComparison.OrdinalIgnoreCase) && !Numbers.TryParse(code, out _))
                ?? present.FirstOrDefault(code => EventCodes.IsRest(className) && EventCodes.IsRest(code));
    }

    private ClassMap? Map(string[] names, bool graz) =>
        names.Select(name => CodeOf(name, graz)).OfType<string>().ToArray() is var codes && codes.Length == names.Length
            ? new ClassMap(names, codes)
            : null;
}
