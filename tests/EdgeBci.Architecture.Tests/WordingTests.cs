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
    public void Only_the_command_line_spells_out_a_flag_or_a_command()
    {
        string[] files =
        [
            .. Directory.EnumerateFiles(Host, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Host, path).Replace('\\', '/'))
                .Where(file => file.Split('/')[1] is not ("obj" or "bin"))
                .Where(file => !MaySpell.Any(allowed => file.StartsWith(allowed, StringComparison.Ordinal))),
        ];

        Assert.Contains("EdgeBci.Training/Trainer.cs", files);
        Assert.Empty(files.SelectMany(file =>
            File.ReadLines(Path.Combine(Host, file)).Where(SpellsOut).Select(line => $"{file}: {line.Trim()}")));
    }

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

    private static bool SpellsOut(string line) => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)
        && Regex.IsMatch(line, "\".*((?<![\\w-])(--[a-z{]|-o\\b)|'edgebci [a-z{]).*\"");
}
