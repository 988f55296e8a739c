using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Events;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Serving;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Studio.Tests;

public class LessonTests
{
    [Theory]
    [InlineData("rest,right")]
    [InlineData("left,right,feet")]
    [InlineData("left,right,hands,feet")]
    public async Task A_round_teaches_the_model_of_any_task(string classes)
    {
        using var folder = new TempFolder();
        var wearer = new WearerOptions { Skill = 1.8 };
        var cues = new CuePlan { Classes = [.. classes.Split(',').Select(name => Enum.Parse<Imagery>(name, ignoreCase: true))] };
        var settings = new TrainingSettings { Classes = ClassMap.Parse(classes), Folds = 2 };
        Trainer.Train([Days.Record(wearer, new CuedSession(wearer, 300, cues))], settings).Files.Save(folder["model-1.ebm"]);
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 20, Wearer = wearer } };
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Device = "sim", Link = link });
        using var page = new StudioClient(server.Url);

        await page.Post("learn");
        await page.Until(state => state["lesson"] is { } lesson
            && (lesson["summary"] is not null || (string)lesson["model"] != "model-1.ebm"));

        Assert.Null(page.State["lesson"]["summary"]);
        ModelFile before = ModelFile.Read(folder["model-1.ebm"]), after = ModelFile.Read(folder[(string)page.State["lesson"]["model"]]);
        Assert.Equal(classes.Split(','), after.ClassNames);
        Assert.True(after.Provenance.Trials > before.Provenance.Trials);
    }
}
