using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeBci.Models.Files;

namespace EdgeBci.Cli.Tests;

/// <summary>The commands around the trainer, on simulated days of four classes, of which a model may use fewer.</summary>
public sealed class ManyClassesTests(ManyClassesTests.Days days) : IClassFixture<ManyClassesTests.Days>
{
    [Theory]
    [InlineData("left,right,feet", "Calibration: left, right and feet", "Score of right against feet", 9)]
    [InlineData("left,right,feet,rest", "Calibration: left, right, feet and rest", "Score of right against rest", 16)]
    [InlineData("rest=,grip=left+right", "Calibration: a switch, grip against rest", "The score over time", 4)]
    public void The_reports_show_every_class_and_repeat_their_commands(string classes, string title, string figure, int cells)
    {
        string model = days["report.ebm"];
        JsonNode trained = Edgebci.Json(
            "train", days["1.bdf"], "-o", model, "--classes", classes, "--dwell", "0.25", "--refractory", "3",
            "--report", days["t.html"]);
        JsonNode tested = Edgebci.Json(
            "evaluate", model, days["2.bdf"], "--ask", "3", "--confidence", "0.7", "--false-per-minute", "4",
            "--report", days["e.html"]);
        (string training, string evaluation) = (File.ReadAllText(days["t.html"]), File.ReadAllText(days["e.html"]));

        Assert.Contains(title, training);
        Assert.Contains(figure, evaluation);
        Assert.Contains("probability: " + ModelFile.Read(model).ClassNames[^1], evaluation);
        Assert.Equal(cells > 4, training.Contains("Patterns of task against rest", StringComparison.Ordinal));
        Assert.Equal((double)tested["accuracy"], Diagonal(evaluation, cells) / (int)tested["trials"], 1e-9);
        Assert.Equal((double)trained["accuracy"], Diagonal(training, cells) / (int)trained["trials"], 1e-9);
        Assert.DoesNotMatch("Likely: (poor|swapped|mistimed|no rhythm)", evaluation);
        Assert.All([training, evaluation], page =>
        {
            Assert.Contains("Answers to asks", page);
            Assert.DoesNotMatch(@"\bNaN\b|Infinity", Regex.Replace(page, "base64,[^']*", ""));
        });
        Assert.Equal((string)trained["checksum"], (string)Repeat(training)["checksum"]);
        Assert.Equal(tested.ToJsonString(), Repeat(evaluation).ToJsonString());
    }

    [Fact]
    public void Compare_scores_three_classes_and_refuses_what_is_for_two()
    {
        File.WriteAllText(
            days["s.json"], """{"classes": ["left", "right", "feet"], "pairs": [{"train": ["1.bdf"], "test": ["2.bdf"]}]}""");

        JsonNode result = Edgebci.Json(
            "compare", days["s.json"], "--methods", "auto,fbcsp-nbpw", "--adapt", "normalise,nvcsp", "--report", days["c.html"]);

        Assert.All(result["results"].AsArray().Where(row => (string)row["adapt"] == "normalise"), row =>
        {
            Assert.Equal(1 / 3.0, (double)row["chance"]);
            Assert.True((double)row["accuracy"] > 0.6 && (double)row["auc"] > 0.8, row.ToJsonString());
        });
        Assert.Contains("the model has 3", (string)result["results"][1]["error"]);
        Assert.Contains("chance is 33.3%", File.ReadAllText(days["c.html"]));
        Assert.Contains("format 1 has two classes", Edgebci.Refused("compare", days["s.json"], "--format", "1"));
    }

    [Fact]
    public void Adapt_carries_three_classes_to_a_new_day()
    {
        Edgebci.Json("train", days["1.bdf"], "-o", days["3.ebm"], "--classes", "left,right,feet");
        double Accuracy(string model) =>
            (double)Edgebci.Json("evaluate", days[model], days["2.bdf"], "--adapt", "off")["accuracy"];
        File.Copy(days["3.ebm.cal"], days["3new.ebm.cal"]);

        JsonNode result = Edgebci.Json("adapt", days["3.ebm"], days["2.bdf"], "-o", days["3new.ebm"]);

        Assert.Equal((2, false, null), ((int)result["formatVersion"], (bool)result["twin"], result["residual"]));
        Assert.Null(ModelFile.Read(days["3new.ebm"]).Twin(days["3new.ebm"]));
        Assert.True(Accuracy("3new.ebm") > Math.Max(0.75, Accuracy("3.ebm")));
        Assert.Contains(
            "Use one of normalise",
                Edgebci.Refused("adapt", days["3.ebm"], days["2.bdf"], "-o", days["no.ebm"], "--method", "tda-s"));
    }

    [Theory]
    [InlineData(1, "direct-f")]
    [InlineData(2, "direct-f")]
    [InlineData(2, "normalise")]
    public void Adapt_keeps_the_format_the_commands_and_the_twin(int format, string method)
    {
        string path = days[$"{format}{method}.ebm"];
        Edgebci.Json("train", days["1.bdf"], "-o", days["2.ebm"], "--format", $"{format}");

        Edgebci.Json("adapt", days["2.ebm"], days["2.bdf"], "-o", path, "--method", method);

        (ModelFile before, ModelFile after) = (ModelFile.Read(days["2.ebm"]), ModelFile.Read(path));
        JsonNode tested = Edgebci.Json("evaluate", path, days["2.bdf"]);
        Assert.Equal((format, format == 1 ? null : (int?)1), (after.Model.Version, after.Twin(path)?.Model.Version));
        Assert.True(format == 1 || after.Twin(path).Checksum != before.Twin(days["2.ebm"]).Checksum);
        Assert.True((double)tested["accuracy"] > 0.8 && (double)tested["hitRate"] > 0.3, tested.ToJsonString());
    }

    private static double Diagonal(string page, int cells)
    {
        int[] counts = [.. Regex.Matches(page, @"<td style=[^>]*><b>(\d+)<")
            .Select(cell => int.Parse(cell.Groups[1].Value, CultureInfo.InvariantCulture))];
        Assert.Equal(cells, counts.Length);
        return counts.Where((_, i) => i % ((int)Math.Sqrt(cells) + 1) == 0).Sum();
    }

    private JsonNode Repeat(string page) => Edgebci.Json([..
        Regex.Matches(page[page.IndexOf("<code>", StringComparison.Ordinal)..], "<span>(.*?)<")
            .Select(word => WebUtility.HtmlDecode(word.Groups[1].Value).Trim('\'', '"'))
            .Select(word => Path.GetExtension(word) is ".bdf" or ".ebm" ? days[word] : word)]);

    public sealed class Days : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Days()
        {
            string[] wearer = ["simulate", "--classes", "left,right,feet,rest", "--skill", "1.8", "--rate", "125"];
            Edgebci.Json([.. wearer, "-o", this["1.bdf"], "--minutes", "6"]);
            Edgebci.Json([.. wearer, "-o", this["2.bdf"], "--minutes", "4", "--day", "2"]);
        }

        public string this[string name] => _folder[name];

        public void Dispose() => _folder.Dispose();
    }
}
