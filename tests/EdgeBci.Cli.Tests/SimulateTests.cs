using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

public class SimulateTests
{
    [Fact]
    public void The_same_arguments_give_the_same_bytes()
    {
        using var folder = new TempFolder();
        byte[] Simulate(string day)
        {
            Edgebci.Json(
                "simulate", "-o", folder["a.bdf"], "--minutes", "0.5", "--seed", "7", "--day", day, "--fault", "noise:C3@5-9");
            return File.ReadAllBytes(folder["a.bdf"]);
        }

        Assert.Equal(Simulate("2"), Simulate("2"));
        Assert.NotEqual(Simulate("2"), Simulate("3"));
    }

    [Fact]
    public void Montage_rate_and_task_reach_the_file()
    {
        using var folder = new TempFolder();
        Edgebci.Json(
            "simulate", "-o", folder["a.bdf"], "--minutes", "1.1", "--channels",
            "c3,CZ,T3", "--rate", "160", "--task", "hands,feet");
        JsonNode file = Edgebci.Json("inspect", folder["a.bdf"]);

        Assert.Equal((160, 10560), ((double)file["rate"], (int)file["samples"]));
        Assert.Equal(["C3", "Cz", "T3"], file["channels"].AsArray().Select(channel => (string)channel["name"]));
        Assert.Equal((4, 4), ((int)file["events"]["hands"], (int)file["events"]["feet"]));
    }

    [Theory]
    [InlineData("left,right,feet", "feet 4, left 4, right 4")]
    [InlineData("Rest,left,right,hands", "hands 3, left 3, rest 3, right 3")]
    [InlineData("hands", "hands 12")]
    [InlineData("none", "")]
    public void Each_class_is_cued_equally_often_and_lost_frames_cost_no_cue(string classes, string counts)
    {
        using var folder = new TempFolder();
        Edgebci.Json("simulate", "-o", folder["a.bdf"], "--minutes", "1.6", "--classes", classes, "--fault", "lost@0=0.1");
        JsonNode file = Edgebci.Json("inspect", folder["a.bdf"]);

        Assert.Equal(counts, string.Join(", ", file["events"].AsObject().Select(code => $"{code.Key} {code.Value}").Order()));
        Assert.Equal(9.6, file["gaps"].AsArray().Sum(gap => (double)gap["seconds"]), 0.6);
    }

    [Fact]
    public void Faults_survive_the_file_and_the_runtime_names_them()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["m.ebm"], SampleModel.Image());
        string[] faults = ["gap@10-12", "wrong-rate@20-22", "lead-off:C4@30-34", "rail:Cz@40-44"];
        Edgebci.Json(
            ["simulate", "-o", folder["a.bdf"], "--minutes", "1", .. faults.SelectMany(fault => new[] { "--fault", fault })]);
        Edgebci.Json("evaluate", folder["m.ebm"], folder["a.bdf"], "--decisions", folder["d.csv"]);
        string[] rows = File.ReadAllLines(folder["d.csv"]);

        Assert.Contains(",gap,", rows[4 * 11], StringComparison.Ordinal);
        Assert.Contains(",wrong-rate,", rows[4 * 21], StringComparison.Ordinal);
        Assert.EndsWith("C4", rows[4 * 33], StringComparison.Ordinal);
        Assert.EndsWith("Cz", rows[4 * 43], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--minutes", "0", "from 0.01")]
    [InlineData("--minutes", "NaN", "from 0.01")]
    [InlineData("--seed", "1.5", "whole number")]
    [InlineData("--channels", "C3,Q9", "'Q9' is not a standard position")]
    [InlineData("--channels", "T3,T7", "named twice")]
    [InlineData("--task", "left,left", "four of left")]
    [InlineData("--classes", "left,right,hands,feet,rest", "four of left")]
    [InlineData("--classes", "left,tongue", "four of left")]
    [InlineData("--fault", "rail:Oz@1", "no channel 'Oz'")]
    [InlineData("--fault", "rail@9999", "ends at 480 s")]
    public void Bad_input_is_explained_and_overwrites_nothing(string flag, string value, string explanation)
    {
        using var folder = new TempFolder();
        byte[] old = File.ReadAllBytes(new CuedSignal(trials: 1, rate: 125).Save(folder["a.bdf"]));

        Assert.Contains(explanation, Edgebci.Refused("simulate", "-o", folder["a.bdf"], flag, value), StringComparison.Ordinal);
        Assert.Equal(old, File.ReadAllBytes(folder["a.bdf"]));
    }
}
