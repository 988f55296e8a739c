namespace EdgeBci.Studio.Spelling;

/// <summary>
/// Narrows the alphabet down to one letter. With two classes each answer keeps one half. With a switch the groups are offered in
/// turn, and an answer takes the one on offer. <see cref="Back"/> undoes a wrong group, and <see cref="Delete"/> a wrong letter.
/// </summary>
internal sealed class LetterBoard(bool scanning)
{
    public const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ_";
    public const char Delete = '⌫', Back = '↩';

    private const int RowLength = 5;

    // Delete comes first, so that a scan reaches it soonest.
    private static readonly string All = Delete + Letters;

    private string _symbols = All;

    /// <summary>A space is an underscore.</summary>
    public string Text { get; private set; } = "";

    /// <summary>When scanning, the group on offer.</summary>
    public int Offered { get; private set; }

    public string[] Groups => !scanning ? [_symbols[..(_symbols.Length / 2)], _symbols[(_symbols.Length / 2)..]]
        : [.. _symbols.Chunk(_symbols == All ? RowLength : 1).Select(group => new string(group))];

    public void Choose(int group)
    {
        string chosen = Groups[group];
        (Text, _symbols) = chosen switch
        {
            [Back] => (Text, All),
            [Delete] => (Text[..Math.Max(0, Text.Length - 1)], All),
            [var letter] => (Text + letter, All),
            _ => (Text, chosen.TrimEnd(Back) + Back),
        };
        Offered = 0;
    }

    public void Pass() => Offered = (Offered + 1) % Groups.Length;

    /// <summary>The group that someone who copies a word should choose now.</summary>
    public int GroupToward(string word)
    {
        char next = Text.Length < word.Length && word.StartsWith(Text, StringComparison.Ordinal) ? word[Text.Length] : Delete;
        char wanted = _symbols.Contains(next, StringComparison.Ordinal) ? next : Back;
        return Array.FindIndex(Groups, group => group.Contains(wanted, StringComparison.Ordinal));
    }
}
