using System.Text.RegularExpressions;

namespace EdgeBci.Architecture.Tests;

/// <summary>Outside the command line, a message speaks of a Setting or an Operation, which each front end names.</summary>
public sealed class WordingTests
{
    private static readonly string Host = Path.Combine(SourceProject.Root, "host");

    // The command line and its vocabulary, and the arguments of ssh.
    private static readonly string[] MaySpell =
        ["EdgeBci.Cli/", "EdgeBci.Recordings/Wording/Vocabulary.cs", "EdgeBci.Client/Transports/SshBridge.cs"];

    [Fact]
    public void Only_the_command_line_spells_out_a_flag_or_a_command() => Assert.Empty(LinesThat(SpellsOut));

    // "Give an --interval" reads well, and "Give an TrainingOptions.Interval" does not.
    [Fact]
    public void No_article_precedes_a_setting() =>
        Assert.Empty(LinesThat(line => Regex.IsMatch(line, @"\b([Aa]n?|[Tt]he) (\w+er )?\{(Setting|Operation)\.")));

    [Theory]
    [InlineData("""throw new InputException("Choose with --channels.");""", true)]
    [InlineData("""    + "the unit (--unit)";""", true)]
    [InlineData("""$"-o {path} is taken." """, true)]
    [InlineData("""$"Give --{name}." """, true)]
    [InlineData("""return "See 'edgebci inspect'.";""", true)]
    [InlineData("""$"Choose with {Setting.Channels}." """, false)]
    [InlineData("int last = --count;", false)]
    [InlineData("""// As "train --method" does.""", false)]
    public void A_spelled_flag_is_seen(string line, bool seen) => Assert.Equal(seen, SpellsOut(line));

    private static IEnumerable<string> LinesThat(Func<string, bool> offends)
    {
        string[] files =
        [
            .. Directory.EnumerateFiles(Host, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Host, path).Replace('\\', '/'))
                .Where(file => file.Split('/')[1] is not ("obj" or "bin"))
                .Where(file => !MaySpell.Any(allowed => file.StartsWith(allowed, StringComparison.Ordinal))),
        ];

        Assert.Contains("EdgeBci.Training/Trainer.cs", files);
        return files.SelectMany(file =>
            File.ReadLines(Path.Combine(Host, file)).Where(offends).Select(line => $"{file}: {line.Trim()}"));
    }

    private static bool SpellsOut(string line) => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)
        && Regex.IsMatch(line, "\".*((?<![\\w-])(--[a-z{]|-o\\b)|'edgebci [a-z{]).*\"");
}
