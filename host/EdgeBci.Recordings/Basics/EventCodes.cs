using System.Globalization;

namespace EdgeBci.Recordings.Basics;

/// <summary>How event codes are written, compared and explained.</summary>
internal static class EventCodes
{
    // The Graz codes, from BioSig's table.
    public const string TrialStart = "768";
    public const string LeftHand = "769";
    public const string RightHand = "770";
    public const string HiddenCue = "783";
    public const string RejectedTrial = "1023";

    public static IReadOnlyList<string> Movements { get; } = ["left", "right", "hands", "feet", "tongue"];

    /// <summary>Writes a whole number plainly: "2.000000" is "2".</summary>
    public static string Tidy(string code)
    {
        string trimmed = code.Trim();
        int point = trimmed.IndexOfAny(['.', ',']);
        return point > 0 && !trimmed.AsSpan(point + 1).ContainsAnyExcept('0') && Numbers.TryParse(trimmed, out _)
            && (trimmed[point] == '.' || trimmed.Length - point != 4)
            ? trimmed[..point]
            : trimmed;
    }

    public static string Of(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);

    /// <summary>
    /// The codes among those present that a typed code means. Spaces do not count, nor does case unless the code is
    /// one letter, and BrainVision's "Stimulus/S  1" may be typed "S1".
    /// </summary>
    public static string[] Matching(string typed, IReadOnlyCollection<string> present)
    {
        string key = Key(Tidy(typed));
        string[] alike = [.. present.Where(code => Key(code) == key)];
        return alike.Length > 0 && (key.Length > 1 || alike.Length == 1) ? alike
            : alike.Length > 0 ? [.. alike.Where(code => code == typed)]
            : [.. present.Where(code => Key(Description(code)) == key)];
    }

    /// <summary>One of <see cref="Movements"/> if the code says so in words, and otherwise null.</summary>
    public static string? Movement(string code) => Word(code) switch
    {
        "left" or "lefthand" or "handleft" or "leftfist" or "ovtkgdfleft" => "left",
        "right" or "righthand" or "handright" or "rightfist" or "ovtkgdfright" => "right",
        "hands" or "bothhands" or "fists" or "bothfists" => "hands",
        "feet" or "foot" or "bothfeet" or "ovtkgdffoot" => "feet",
        "tongue" or "ovtkgdftongue" => "tongue",
        _ => null,
    };

    /// <summary>Whether a code, or a class's name, says in words that it is rest.</summary>
    public static bool IsRest(string code) => Word(code) is "rest" or "idle" or "relax" or "baseline" or "none" or "nothing";

    public static bool IsGrazCue(string code) => code is LeftHand or RightHand or "771" or "772" or HiddenCue;

    /// <summary>What a Graz code means, or null.</summary>
    public static string? Meaning(string code) => code switch
    {
        "276" => "rest, eyes open",
        "277" => "rest, eyes closed",
        TrialStart => "trial start",
        LeftHand => "left hand",
        RightHand => "right hand",
        "771" => "foot",
        "772" => "tongue",
        "781" => "feedback",
        HiddenCue => "cue of hidden class",
        "785" => "beep",
        "786" => "fixation cross",
        RejectedTrial => "rejected trial",
        "1072" or "1077" or "1078" or "1079" or "1081" => "eye movement",
        "32766" => "new run",
        _ => null,
    };

    private static string Word(string code) => string.Concat(Description(code).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string Description(string code) => code[(code.LastIndexOf('/') + 1)..];

    // East Asian keyboards type full-width forms of the ASCII characters.
    private static string Key(string code) => string.Concat(code.TrimEnd('.').Where(c => !char.IsWhiteSpace(c))
        .Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)).ToUpperInvariant();
}
