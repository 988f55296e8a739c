namespace EdgeBci.Tests;

/// <summary>What a test needs from outside the repository. Where it is missing the test skips, or fails in CI.</summary>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>A file or folder of the real recordings, which are kept beside the checkout.</summary>
    public static string Data(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "data", relativePath));
        That(Path.Exists(path), $"needs the recordings in ../shared/data/{relativePath}");
        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        string path = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        That(path != null, $"needs {name} on PATH");
        return path;
    }

    public static void Linux() => That(OperatingSystem.IsLinux(), "needs Linux");

    public static void That(bool present, string reason)
    {
        if (!present && Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail($"CI may not skip a test: this one {reason}.");
        }

        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdgeBci.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
