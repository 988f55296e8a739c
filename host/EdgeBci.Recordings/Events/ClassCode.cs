using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Events;

/// <summary>The event codes of one class as one text, which is how a model stores them.</summary>
internal static class ClassCode
{
    /// <summary>The code of a rest class that has no events: its trials are the pauses before the other classes' cues.</summary>
    public const string Pauses = "";

    // Any printable character may be part of a code, so this is ASCII's unit separator.
    private const char Separator = '\u001F';

    public static string Join(IEnumerable<string> codes) => string.Join(Separator, codes.Select(EventCodes.Tidy).Distinct());

    public static string[] Members(string code) => code.Split(Separator, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>As a user would type it: "T1+T2".</summary>
    public static string Show(string code) => code.Replace(Separator, '+');
}
