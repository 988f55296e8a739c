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
                : [.. _all.GetDirectories().Where(own => own.LinkTarget is null && IsName(own.Name)).Select(own => own.Name)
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
        string name = typed.Trim().Normalize();
        if (name == "")
        {
            return (null, top);
        }

        if (!IsName(name))
        {
            throw new InputException(
                $"That cannot name a wearer's folder. Use up to {Provenance.MostNameBytes} letters, digits, spaces and hyphens.");
        }

        string known = Find(name) ?? Add(name);
        return (known, new WorkingFolder(Path.Combine(_all.FullName, known)));
    }

    private static bool IsName(string name) =>
        Encoding.UTF8.GetByteCount(name) <= Provenance.MostNameBytes && FolderName().IsMatch(name);

    // What every file system takes. Windows keeps a few words for its devices.
    [GeneratedRegex(@"\A(?!(con|prn|aux|nul|com\d|lpt\d)\z)\w[\w '’-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex FolderName();

    private string? Find(string name) =>
        Names().FirstOrDefault(known => known.Normalize().Equals(name, StringComparison.OrdinalIgnoreCase));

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
