using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Outputs;

/// <summary>
/// Writes a file so that the old one is replaced only on success. A symbolic link is written through, and nothing but a
/// regular file is ever replaced. Write through <see cref="OutputFile"/>, which also asks what the old file holds.
/// </summary>
internal static class AtomicFile
{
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

    /// <summary>Makes a file beside the path and throws it away. Only a try shows whether a folder takes a new file.</summary>
    public static void Try(string path, Action<Stream>? use = null) => WithPartial(path, partial =>
    {
        using FileStream stream = File.Create(partial);
        use?.Invoke(stream);
    });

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

        string target = Places.Resolve(path)
            ?? throw new InputException($"Cannot write {path}: its symbolic links go round in a circle. Name another file.");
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
}
