using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

public class DemoTests
{
    [Fact]
    public void ItsFiguresAreThoseOfTheCommandsOnItsFiles()
    {
        using var folder = new TempFolder();
        JsonNode demo = Edgebci.Json("demo", "--out", folder["new"]);

        Assert.Equal((true, 0, "good"), ((bool)demo["simulated"], (int)demo["mismatches"], (string)demo["verdict"]));
        Assert.True((int)demo["decisions"] >= 2 * 4 * 479);
        Assert.True((double)demo["on"]["accuracy"] > (double)demo["off"]["accuracy"], demo.ToString());
        Assert.InRange((double)demo["on"]["answered"], 0.5, 1);
        Assert.InRange((double)demo["on"]["answerAccuracy"], 0.8, 1);
        Assert.All(demo["reports"].AsArray(), report => Assert.Contains("<svg class='plot'", File.ReadAllText((string)report)));
        foreach (string adapt in (string[])["off", "on"])
        {
            JsonNode day =
                Edgebci.Json("evaluate", (string)demo["model"], folder["new/demo-day2.bdf"], "--adapt", adapt, "--ask", "4");
            Assert.All(demo[adapt].AsObject(), figure => Assert.Equal($"{day[figure.Key]}", $"{figure.Value}"));
        }
    }

    [Fact]
    public void AFileIsNoFolderToWriteIn()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["notes"], "mine");

        Assert.Contains("--out", Edgebci.Refused("demo", "--out", folder["notes"]));
        Assert.Equal("mine", File.ReadAllText(folder["notes"]));
    }
}
