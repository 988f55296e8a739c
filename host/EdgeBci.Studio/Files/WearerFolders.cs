using System.Text;
using System.Text.RegularExpressions;
using EdgeBci.Models.Design;

namespace EdgeBci.Studio.Files;

/// <summary>Each wearer has a folder of their name in "wearers". Files directly in the working folder are nobody's.</summary>
internal sealed partial class WearerFolders(WorkingFolder top)
{
    private readonly DirectoryInfo _all = new(Path.Combine(top.Path, "wearers"));

    /// <summary>A link is no wearer, so that the page can reach nothing outside the working folder.</summary>
    public string[] Names()
    {
        try
        {
            return _all.LinkTarget is not null || !Directory.Exists(_all.FullName)
                ? []
                : [.. _all.GetDirectories().Where(own => own.LinkTarget is null && Objection(own.Name) is null)
                    .Select(own => own.Name)
                    .Order(StringComparer.OrdinalIgnoreCase)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>A name that is new adds a wearer, and a blank one gives the working folder itself.</summary>
    public (string? Name, WorkingFolder Folder) Open(string typed)
    {
        string name = Spaces().Replace(typed, " ").Trim();
        if (name == "")
        {
            return (null, top);
        }

        if (Objection(name) is { } objection)
        {
            throw new InputException($"That cannot name a wearer. {objection}");
        }

        string known = Find(name) ?? Add(name);
        return (known, new WorkingFolder(Path.Combine(_all.FullName, known)));
    }

    private static string? Objection(string name) =>
        !FolderName().IsMatch(name) ? "Use letters, digits, spaces, apostrophes and hyphens."
        : WindowsDevice().IsMatch(name) ? "Windows allows no folder of that name, so add an initial."
        : Encoding.UTF8.GetByteCount(name) > Provenance.MostNameBytes
            ? $"Shorten it: a model holds {Provenance.MostNameBytes} plain letters, and a third as many of some scripts."
        : null;

    // Indic scripts need the marks (\p{M}), Persian the joiners (U+200C, U+200D), and Japanese the middle dot (U+30FB).
    [GeneratedRegex(@"\A\w[\w\p{M}\u200C\u200D\u30FB '’-]*\z")]
    private static partial Regex FolderName();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com\d|lpt\d)\z", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();

    // Pasted text brings no-break and zero-width spaces, and byte order marks.
    [GeneratedRegex(@"[\p{Zs}\u200B\uFEFF]+")]
    private static partial Regex Spaces();

    private string? Find(string name) => Names().FirstOrDefault(
        known => known.Replace('’', '\'').Equals(name.Replace('’', '\''), StringComparison.OrdinalIgnoreCase));

    private string Add(string name)
    {
        string path = Path.Combine(_all.FullName, name);
        try
        {
            if (_all.LinkTarget is null)
            {
                Directory.CreateDirectory(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The folder {path} cannot be made: {error.Message}");
        }

        return Find(name) ?? throw new InputException($"{path} is reached by a link. Put a real folder in its place.");
    }
}
