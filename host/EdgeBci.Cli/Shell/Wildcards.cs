using System.CommandLine.Parsing;

namespace EdgeBci.Cli.Shell;

/// <summary>Expands * and ? in the names of inputs, as a POSIX shell would have done. Those of Windows do not.</summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions AsAShell = new() { MatchType = MatchType.Simple, AttributesToSkip = 0 };

    /// <summary>The value of an input, which is a string or an array of them.</summary>
    public static T? Parse<T>(ArgumentResult given)
    {
        string[] paths = [.. given.Tokens.SelectMany(token => Expand(token.Value))];
        if (paths is T all)
        {
            return all;
        }

        if (paths.Length > 1)
        {
            given.AddError($"'{given.Tokens[0].Value}' matches {paths.Length} files, '{paths[0]}' first. Name only one here.");
        }

        return paths is [T one] ? one : default;
    }

    /// <summary>
    /// The matches, in one order on every system, since the order of recordings decides a model's bytes. A name that exists, or
    /// that matches nothing, stands for itself.
    /// </summary>
    public static string[] Expand(string path) =>
        Matches(path).Order(StringComparer.Ordinal).ToArray() is [_, ..] matches ? matches : [path];

    private static IEnumerable<string> Matches(string path)
    {
        // The root of a long Windows path is \\?\C:\.
        bool isPattern = path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny('*', '?');
        if (!isPattern || Path.Exists(path))
        {
            return [path];
        }

        return Matches(Path.GetDirectoryName(path) ?? "")
            .SelectMany(folder => Names(folder, Path.GetFileName(path)), Join);
    }

    // "D:name" is in that drive's current folder, and "D:\name" in its root.
    private static string Join(string folder, string name) =>
        folder is [_, ':'] && Path.IsPathRooted(folder) ? folder + name : Path.Join(folder, name);

    private static string[] Names(string folder, string pattern)
    {
        try
        {
            return
            [
                .. new DirectoryInfo(folder.Length == 0 ? "." : folder).EnumerateFileSystemInfos(pattern, AsAShell)
                    .Select(entry => entry.Name)
                    .Where(name => IsHidden(pattern) || !IsHidden(name)),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }

    // Such as the "._day1.bdf" that macOS leaves beside each file on a memory stick.
    private static bool IsHidden(string name) => name.StartsWith('.');
}
