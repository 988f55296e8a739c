namespace EdgeBci.Recordings;

/// <summary>Keeps a user's text one word in a command that is shown for them to paste.</summary>
internal static class ShellWord
{
    // Single quotes keep a word as it is in POSIX shells and PowerShell, which differ on a quote inside it.
    public static string Quoted(string word) => word.Length > 0 && word.All(IsPlain)
        ? word
        : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";

    private static bool IsPlain(char c) =>
        char.IsLetterOrDigit(c) || "-_./:=,".Contains(c) || (c == '\\' && OperatingSystem.IsWindows());
}
