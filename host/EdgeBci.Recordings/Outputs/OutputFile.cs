namespace EdgeBci.Recordings.Outputs;

/// <summary>
/// A file to be written, and the one rule for it: it replaces only a file of its own kind, and never an input or another output.
/// </summary>
internal sealed record OutputFile(string Path, OutputKind Kind)
{
    /// <summary>Refuses, before any work is done, outputs that break the rule or cannot be made.</summary>
    /// <param name="inputs">Files that are read, with their side files. A folder stands for all that is in it.</param>
    public static void Check(IReadOnlyList<OutputFile> outputs, IEnumerable<string> inputs)
    {
        string[] read = outputs.Count == 0 ? [] : [.. inputs.Distinct()];
        foreach ((int index, OutputFile output) in outputs.Index())
        {
            string target = AtomicFile.Target(output.Path);
            if (read.Any(input => Places.Holds(input, target)))
            {
                throw new InputException(
                    $"{output.Path} is also an input, or belongs to one, and would be overwritten.",
                    "Choose another name for the output.");
            }

            if (outputs.Take(index).FirstOrDefault(other => Places.Holds(other.Path, target)) is { } earlier)
            {
                string remedy = earlier.Path.EndsWith(earlier.Kind.Extension, StringComparison.OrdinalIgnoreCase)
                    ? "Choose another name for the second."
                    : $"Name a {earlier.Kind.Extension} file for the first, so that the second has a name of its own.";
                throw new InputException(
                    $"{output.Path} is also another output: it would hold both {earlier.Kind.Name} and {output.Kind.Name}.",
                    remedy);
            }
        }

        foreach (OutputFile output in outputs)
        {
            output.CheckKind();
            AtomicFile.Try(output.Path);
        }
    }

    public void Write(byte[] bytes) => Write(stream => stream.Write(bytes));

    /// <summary>The old file is replaced only on success.</summary>
    public void Write(Action<Stream> write)
    {
        CheckKind();
        AtomicFile.Write(Path, write);
    }

    /// <summary>Moves a finished file, which lies beside this one's target, into its place.</summary>
    public void Take(string finished)
    {
        CheckKind();
        try
        {
            AtomicFile.Replace(finished, Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {Path}: {error.Message}", $"Keep {finished}, which stands in for it.", error);
        }
    }

    private void CheckKind()
    {
        if (!Kind.MayReplace(Path))
        {
            throw new InputException(
                $"{Path} exists and is not {Kind.Name}, so it is not overwritten.",
                "Choose another name for the output, or move that file away.");
        }
    }
}
