using System.Text.Json.Nodes;
using EdgeBci.Recordings;

namespace EdgeBci.Library.Tests;

public class UpdateTests(ToolFiles files) : IClassFixture<ToolFiles>
{
    [Fact]
    public void An_update_gives_the_files_and_the_figures_of_the_command_line()
    {
        JsonNode tool =
            ToolFiles.Edgebci("update", files["model.ebm"], files["day2.bdf"], "-o", files["tool.ebm"], "--wearer", "Ada");
        Recording[] days = [Recording.Open(files["day1.bdf"]), Recording.Open(files["day2.bdf"])];
        UpdateResult result = files.Model.Update([days[1]], new() { Wearer = "Ada" });
        result.Model.Save(files["library.ebm"]);

        Assert.All(["ebm", "ebm.cal"], kind =>
            Assert.Equal(File.ReadAllBytes(files[$"tool.{kind}"]), File.ReadAllBytes(files[$"library.{kind}"])));
        Assert.Equal(((int)tool["trials"], (double)tool["accuracyBefore"]), (result.Trials, result.AccuracyBefore.Value));
        Assert.Equal(("Ada", result.Trials), (result.Model.Wearer, result.Model.History[1].Trials));
        Assert.Equal(0, result.Model.Update(days).Trials);

        IReadOnlyList<ProgressDay> progress = files.Model.Progress(days);
        Assert.Equal([true, false], progress.Select(day => day.Learned));
        Assert.Equal(result.AccuracyBefore, progress[1].Evaluation.Accuracy);
        Assert.All(progress, day => Assert.True(day is { LeftErd: < 0, RightErd: < 0 }));
    }

    [Fact]
    public void A_model_from_bytes_has_no_trials_to_add_to() => Assert.Contains(
        ".cal file is missing",
        Assert.Throws<InputException>(
            () => Model.FromBytes(files.Model.ToBytes()).Update([Recording.Open(files["day2.bdf"])])).Message);
}
