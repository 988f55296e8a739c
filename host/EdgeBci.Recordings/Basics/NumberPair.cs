namespace EdgeBci.Recordings.Basics;

/// <summary>A range as people type it: "8:30", "8-30" or "0,5:3,5".</summary>
internal static class NumberPair
{
    public static bool TryParse(string text, out double low, out double high)
    {
        text = text.Trim();
        int at = text.Contains(':') || text.Length == 0 ? text.IndexOf(':') : text.IndexOfAny(['-', '\u2013'], 1);
        (low, high) = (0, 0);
        return at > 0 && Numbers.TryParse(text[..at], out low) && Numbers.TryParse(text[(at + 1)..], out high);
    }
}
