using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace EdgeBci.Cli.Tests;

public partial class ManualTests
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static readonly Dictionary<string, MarkdownDocument> Pages = FilesIn(["docs", "hardware"], ".md")
        .Append(InRepository("README.md")).ToDictionary(page => page, page => Markdown.Parse(File.ReadAllText(page), GitHub));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() => AssertNone(
        from page in Pages.Keys
        from link in LinksOf(page)
        where !Path.Exists(link.File) || (link.Anchor != null && !AnchorsOf(link.File).Contains(link.Anchor))
        select $"{page} links to {link.File}#{link.Anchor}");

    [Fact]
    public void Every_page_is_in_the_index()
    {
        string index = InRepository("docs/README.md");
        AssertNone(FilesIn(["docs"], ".md").Except([index, .. LinksOf(index).Select(link => link.File)]));
    }

    [Fact]
    public void Every_page_that_the_code_names_exists() => AssertNone(
        from file in FilesIn(["device", "hardware", "host", "samples", "shared", "tests"], ".cs", ".props", ".sh")
        from page in PagePath().Matches(File.ReadAllText(file))
        where !Pages.ContainsKey(InRepository(page.Value))
        select $"{file} names {page.Value}");

    private static void AssertNone(IEnumerable<string> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list.Length == 0, list);
    }

    private static IEnumerable<(string File, string? Anchor)> LinksOf(string page) =>
        from link in Pages[page].Descendants<LinkInline>()
        where !link.Url.Contains("://", StringComparison.Ordinal)
        let parts = link.Url.Split('#')
        let file = parts[0].Length == 0 ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page))
        select (file, parts.ElementAtOrDefault(1));

    private static IEnumerable<string> AnchorsOf(string page) =>
        Pages.GetValueOrDefault(page)?.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id) ?? [];

    private static IEnumerable<string> FilesIn(string[] folders, params string[] extensions) =>
        from folder in folders
        from file in Directory.EnumerateFiles(InRepository(folder), "*", SearchOption.AllDirectories)
        where extensions.Contains(Path.GetExtension(file))
        select file;

    private static string InRepository(string path) => Path.GetFullPath(path, Needs.RepositoryRoot);

    [GeneratedRegex(@"\b(docs|hardware)/[\w/-]+\.md")]
    private static partial Regex PagePath();
}
