namespace EdgeBci.Recordings;

/// <summary>Writes a file so that the old one is replaced only on success.</summary>
internal static class AtomicFile
{
    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    public static void Write(string path, Action<Stream> write)
    {
        CheckTarget(path, []);
        string partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(Path.GetFullPath(partial), path, StringComparison.Ordinal);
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

    /// <summary>Refuses, before any work is done, an output that cannot be made or that would replace an input.</summary>
    public static void CheckTarget(string path, IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new InputException($"Cannot write '{path}': it is not a file's name. Name a file.");
        }

        string target = Resolve(path);
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new InputException($"Cannot write {path}: its folder does not exist. Create the folder first.");
        }

        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (inputs.Where(File.Exists).Select(Resolve).Contains(target, comparer))
        {
            throw new InputException($"{path} is also an input, and would be overwritten. Choose another name for the output.");
        }
    }

    private static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
