using System.Text.Json.Nodes;
using EdgeBci.Cli.Tests.Devices;

namespace EdgeBci.Cli.Tests;

public sealed class ExplainTests(Format2Models models) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gain@0=0.04", "drift", "times smaller")]
    [InlineData("no-wearer@0", "no-wearer", "")]
    [InlineData("swap:C3+C4@0", "swapped", "C3 and C4")]
    public void Both_formats_blame_a_fault_on_its_cause_and_not_on_contact(string fault, string cause, string words)
    {
        string first = _folder["first.ebm"], day = Day("none", fault);
        Edgebci.Json("train", Format2Models.RecordingOf(models.Two), "-o", first, "--format", "1");

        Assert.All([first, models.Two], model => Blames(Edgebci.Json("explain", model, day), cause, words));
    }

    [Theory]
    [InlineData("mains@0=30000", "mains", "hum")]
    [InlineData("swap:C3+C4@30", "swapped", "C3 and C4")]
    public void What_the_runtime_names_is_a_cause(string fault, string cause, string words) =>
        Blames(Edgebci.Json("explain", models.Two, Day("none", fault)), cause, words);

    [Fact]
    public void Four_classes_get_every_cause_and_a_report_that_says_why_a_game_differs()
    {
        JsonNode result =
            Edgebci.Json("explain", models.Four, Day("left,right,hands,feet", "swap:C3+C4@0"), "--report", _folder["r.html"]);

        Blames(result, "swapped", "Undoing that");
        Assert.Equal(
            ["contact", "drift", "mains", "no-rhythm", "no-wearer", "swapped", "timing"],
            result["causes"].AsArray().Select(each => (string)each["cause"]).Order(StringComparer.Ordinal));
        Assert.Contains("own score can differ", File.ReadAllText(_folder["r.html"]), StringComparison.Ordinal);
    }

    private static void Blames(JsonNode result, string cause, string words)
    {
        JsonArray causes = result["causes"].AsArray();
        Assert.True(
            causes.Where(each => (bool)each["likely"]).Select(each => (string)each["cause"]).SequenceEqual([cause]), $"{causes}");
        Assert.Contains(words, (string)causes[0]["evidence"], StringComparison.Ordinal);
    }

    private string Day(string classes, string fault)
    {
        string path = _folder["day.bdf"];
        Edgebci.Json("simulate", "-o", path, "--day", "2", "--minutes", "2", "--classes", classes, "--fault", fault);
        return path;
    }
}
