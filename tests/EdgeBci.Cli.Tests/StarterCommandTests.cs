using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

public sealed class StarterCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_new_wearer_goes_from_a_device_to_a_model_of_their_own()
    {
        string model = _folder["me.ebm"], round = _folder["round.bdf"];
        JsonNode starter = Edgebci.Json("starter", "-o", model, "--device", "sim", "--wearer", "Ada");
        Edgebci.Json("simulate", "-o", round, "--minutes", "3");
        JsonNode hil = Edgebci.Json("hil", model, round, "--device", "sim", "--ask", "4");
        JsonNode scored = Edgebci.Json("evaluate", model, round);

        Assert.Equal((2, "Ada"), ((int)starter["formatVersion"], (string)starter["wearer"]));
        Assert.Equal(0, (int)hil["mismatches"]);
        Assert.InRange((double)scored["accuracy"], 0.65, 1);
        Assert.Contains("is a starter", Edgebci.Refused("adapt", model, round, "-o", _folder["adapted.ebm"]));
        Assert.Equal("Ada", (string)Edgebci.Json("update", model, round, "-o", _folder["own.ebm"])["wearer"]);
    }

    [Theory]
    [InlineData("--channels C3,C4", "--rate 250")]
    [InlineData("--channels O1,O2 --rate 250", "motor area")]
    [InlineData("--channels C3,C4 --rate 250 --without S002", "S001, S003")]
    [InlineData("--device sim --channels C3,C4,O9", "no electrode O9")]
    [InlineData("--device sim --rate 128", "runs at 250 Hz")]
    public void Bad_input_is_named_and_nothing_is_written(string flags, string expected)
    {
        Assert.Contains(expected, Edgebci.Refused(["starter", "-o", _folder["me.ebm"], .. flags.Split(' ')]));
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Theory]
    [InlineData("cyton-days.json", 0.70)]
    [InlineData("cyton-later.json", 0.66)]
    [InlineData("physionet-8.json", 0.66)]
    public void It_reaches_its_mark_on_real_recordings(string study, double mark) =>
        Assert.InRange(
            (double)Edgebci.Json("compare", Needs.Data(study), "--methods", "starter")["means"][0]["accuracy"], mark, 1);

    [Fact]
    public void Auto_learns_from_other_people_and_train_says_that_more_trials_would_help()
    {
        string Save(int seed, int trials) =>
            new CuedSignal(seed, trials, 125, during: 0.8) { Codes = ["hands", "feet"] }.Save(_folder[$"{seed}.bdf"]);
        string[] train = ["train", Save(1, 12), "--classes", "hands=hands,feet=feet", "-o", _folder["me.ebm"]];
        Save(2, 20);
        Save(3, 20);
        File.WriteAllText(_folder["others.json"], """
            {"classes": ["hands", "feet"], "pairs": [{"subject": "B", "train": ["2.bdf"], "test": ["3.bdf"]}]}
            """);
        JsonNode alone = Edgebci.Json(train), helped = Edgebci.Json([.. train, "--others", _folder["others.json"]]);

        Assert.NotEqual((string)alone["checksum"], (string)helped["checksum"]);
        Assert.DoesNotContain("ignored", helped["warnings"].ToJsonString());
        Assert.True((bool)helped["moreTrialsHelp"]);
    }
}
