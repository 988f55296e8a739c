using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Outputs;

/// <summary>Where a path leads, however it is spelled.</summary>
internal static class Places
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private static readonly StringComparer Names =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Whether a path leads to a resolved target, or to a folder above it. Neither need exist.</summary>
    public static bool Holds(string path, string target)
    {
        if (string.IsNullOrWhiteSpace(path) || Resolve(path) is not { } place)
        {
            return false;
        }

        // Names cannot show a hard link, a second mount, or a card that ignores case.
        (long, long)? identity = FileKinds.Identity(place);
        for (string? above = target; above != null; above = Path.GetDirectoryName(above))
        {
            if (Names.Equals(above, place) || (identity != null && identity == FileKinds.Identity(above)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The full path with no symbolic link in it, or null if the links go round in a circle.</summary>
    public static string? Resolve(string path)
    {
        int links = 0;
        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            // The folder first: a relative link starts from where it really is.
            string folder = Follow(parent), place = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(full)));
            return Path.Exists(place) && new FileInfo(place).LinkTarget is { } link && ++links <= MostLinks
                ? Follow(Path.TrimEndingDirectorySeparator(Path.Combine(folder, link)))
                : place;
        }

        string resolved = Follow(Path.GetFullPath(path));
        return links <= MostLinks ? resolved : null;
    }
}
