namespace EdgeBci.Recordings;

/// <summary>
/// Writes a file so that the old one is replaced only on success. A symbolic link is written through, and nothing but a
/// regular file is ever replaced.
/// </summary>
internal static class AtomicFile
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private static readonly StringComparer Names =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    public static void Write(string path, Action<Stream> write) => WithPartial(path, partial =>
    {
        using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        Replace(partial, path);
    });

    /// <summary>Puts a finished file in an output's place. It takes the permissions of the file that it replaces.</summary>
    public static void Replace(string finished, string path)
    {
        string target = Target(path);
        if (!OperatingSystem.IsWindows() && File.Exists(target)
            && File.GetUnixFileMode(target) is var mode && mode != File.GetUnixFileMode(finished))
        {
            File.SetUnixFileMode(finished, mode);
        }

        File.Move(finished, target, overwrite: true);
    }

    /// <summary>Refuses, before any work is done, an output that cannot be made or that would replace an input.</summary>
    public static void CheckTarget(string path, IEnumerable<string> inputs)
    {
        string target = Target(path);
        if (inputs.Where(File.Exists).Any(input => AreSame(input, target)))
        {
            throw new InputException($"{path} is also an input, and would be overwritten. Choose another name for the output.");
        }

        // Only a try shows whether a folder takes a new file.
        WithPartial(path, partial => File.Create(partial).Dispose());
    }

    /// <summary>Whether two paths lead to one place, by whatever links.</summary>
    public static bool AreSame(string a, string b) => Names.Equals(Resolve(a), Resolve(b));

    /// <summary>The file that writing to a path makes or replaces. Refuses whatever must not be replaced.</summary>
    public static string Target(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new InputException($"Cannot write '{path}': it is not a file's name. Name a file.");
        }

        FileKind kind = FileKinds.Of(Path.GetFullPath(path));
        if (kind is not (FileKind.None or FileKind.Regular))
        {
            throw new InputException(
                $"Cannot write {path}: it is a {kind.ToString().ToLowerInvariant()}, not a regular file. Name an ordinary file.");
        }

        string target = Resolve(path);
        return !Directory.Exists(Path.GetDirectoryName(target))
            ? throw new InputException($"Cannot write {path}: its folder does not exist. Create the folder first.")
            : kind == FileKind.Regular && new FileInfo(target) is { Exists: true, IsReadOnly: true }
            ? throw new InputException($"Cannot write {path}: it is read-only. Allow writing to it, or choose another name.")
            : target;
    }

    // The partial file lies beside the target, because a move is atomic only within one file system.
    private static void WithPartial(string path, Action<string> use)
    {
        string partial = Path.Combine(Path.GetDirectoryName(Target(path))!, $"edgebci-{Path.GetRandomFileName()}.partial");
        try
        {
            use(partial);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(partial, path, StringComparison.Ordinal);
            throw new InputException($"Cannot write {path}: {reason} Choose a place that you can write to.", error);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    private static string Resolve(string path)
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
            return !Path.Exists(place) || new FileInfo(place).LinkTarget is not { } link ? place
                : ++links <= MostLinks ? Follow(Path.TrimEndingDirectorySeparator(Path.Combine(folder, link)))
                : throw new InputException($"Cannot write {path}: its symbolic links go round in a circle. Name another file.");
        }

        return Follow(Path.GetFullPath(path));
    }
}
