using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace EdgeBci.Architecture.Tests;

/// <summary>A C# file of a production project.</summary>
/// <param name="Folder">The project and the folders below it, joined with dots.</param>
internal sealed record SourceFile(string Project, string Folder, string Name, string Text)
{
    /// <summary>Empty for top-level statements.</summary>
    public string Namespace => Regex.Match(Text, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value;

    public IEnumerable<string> Usings =>
        Regex.Matches(Text, @"^using (?:static |\w+ = )?(EdgeBci[\w.]*);", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value);
}

/// <param name="Assembly">Null for the ESP32 firmware, which only nanoFramework's tools build.</param>
internal sealed record SourceProject(string Name, string? Assembly, string[] References, SourceFile[] Files)
{
    public static SourceProject[] All { get; } =
    [
        .. from top in (string[])["shared", "device", "host"]
           from folder in new DirectoryInfo(Path.Combine(Root, top)).GetDirectories()
           from file in folder.GetFiles("*proj")
           select Read(file),
    ];

    public static string Root => typeof(SourceProject).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(entry => entry.Key == "RepositoryRoot").Value;

    private static SourceProject Read(FileInfo file)
    {
        string name = file.Directory.Name;
        var xml = XDocument.Load(file.FullName);
        return new SourceProject(
            name,
            file.Extension == ".csproj" ? xml.Descendants("AssemblyName").SingleOrDefault()?.Value ?? name : null,
            [.. xml.Descendants("ProjectReference")
                .Select(item => Path.GetFileNameWithoutExtension(item.Attribute("Include").Value))],
            [.. Below(file.Directory, name, name)]);
    }

    private static IEnumerable<SourceFile> Below(DirectoryInfo directory, string project, string folder) =>
    [
        .. directory.GetFiles("*.cs").Select(file =>
            new SourceFile(project, folder, Path.GetFileNameWithoutExtension(file.Name), File.ReadAllText(file.FullName))),
        .. directory.GetDirectories().Where(child => child.Name is not ("bin" or "obj"))
            .SelectMany(child => Below(child, project, $"{folder}.{child.Name}")),
    ];
}
