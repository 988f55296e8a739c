using EdgeBci.Cli.Shell;

namespace EdgeBci.Cli.Tests;

/// <summary>The arguments here come through no shell, as on Windows.</summary>
public sealed class WildcardTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run*.bdf", "run1.bdf run10.bdf run2.bdf")]
    [InlineData("run?.bdf", "run1.bdf run2.bdf")]
    [InlineData("*1.bdf", "run1.bdf")]
    [InlineData(".*1.bdf", "._run1.bdf")]
    [InlineData("s*/a.edf", "s1/a.edf s2/a.edf")]
    [InlineData("*/?.edf", "s1/a.edf s2/a.edf s3/b.edf")]
    [InlineData("*.gdf", "*.gdf")]
    [InlineData("absent/*.bdf", "absent/*.bdf")]
    [InlineData("run[12].bdf", "run[12].bdf")]
    public void A_pattern_gives_its_matches_in_order_or_else_itself(string pattern, string expected)
    {
        Touch("run2.bdf", "run10.bdf", "run1.bdf", "run1.bdfx", "._run1.bdf", "s2/a.edf", "s1/a.edf", "s3/b.edf");
        Assert.Equal(expected.Split(' ').Select(Native), Wildcards.Expand(Native(pattern)));
    }

    [Fact]
    public void A_name_that_exists_is_no_pattern()
    {
        Needs.Linux();
        Touch("why?.bdf", "whys.bdf", "a*/1.bdf", "ab/2.bdf");
        Assert.Equal([_folder["why?.bdf"]], Wildcards.Expand(_folder["why?.bdf"]));
        Assert.Equal([_folder["a*/1.bdf"]], Wildcards.Expand(_folder["a*/*.bdf"]));
    }

    [Fact]
    public void A_command_reads_what_the_shell_would_have_given_it()
    {
        File.WriteAllBytes(_folder["me.ebm"], SampleModel.Image());
        Edgebci.Json("simulate", "-o", _folder["run2.bdf"], "--minutes", "1", "--day", "2");
        Edgebci.Json("simulate", "-o", _folder["run1.bdf"], "--minutes", "1");

        Assert.Equal(
            Edgebci.Json("evaluate", _folder["me.ebm"], _folder["run1.bdf"], _folder["run2.bdf"]).ToJsonString(),
            Edgebci.Json("evaluate", _folder["*.ebm"], _folder["run*.bdf"]).ToJsonString());
        Assert.Contains("matches 2 files", Edgebci.Refused("inspect", _folder["run*.bdf"]), StringComparison.Ordinal);
        Assert.Contains("walk*.bdf", Edgebci.Refused("inspect", _folder["walk*.bdf"]), StringComparison.Ordinal);
    }

    [Fact]
    public void An_output_never_replaces_an_input_that_a_pattern_named()
    {
        Edgebci.Json("simulate", "-o", _folder["run1.bdf"], "--minutes", "1");
        Assert.Equal(
            Edgebci.Refused("convert", _folder["run1.bdf"], _folder["run1.bdf"], "--force"),
            Edgebci.Refused("convert", _folder["run*.bdf"], _folder["run1.bdf"], "--force"));
    }

    private string Native(string name) => _folder[name.Replace('/', Path.DirectorySeparatorChar)];

    private void Touch(params string[] names)
    {
        foreach (string path in names.Select(Native))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllBytes(path, []);
        }
    }
}
