using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Link.Devices;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Studio.Serving;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Studio.Tests;

public class JourneyTests
{
    [Fact]
    public async Task A_newcomer_gets_from_unboxing_to_control_by_keyboard()
    {
        using var folder = new TempFolder();

        // A gifted wearer, so that twenty targets are enough to tell control from luck every time.
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 20, Wearer = new() { Skill = 1.8 } } };
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Link = link });
        await using StudioPage studio = await StudioPage.Open(server.Url);

        await Connect(studio);
        await Fit(studio);
        await Calibrate(studio, folder);
        await Train(studio);
        await Push(studio, folder);
        await Use(studio);
        await Explain(studio);
    }

    [Fact]
    public async Task A_model_of_three_classes_has_free_play_and_is_refused_the_game()
    {
        using var folder = new TempFolder();
        var settings = new TrainingSettings { Classes = ClassMap.Parse("left=left,right=right,rest="), Folds = 2 };
        await File.WriteAllBytesAsync(
            folder["three.ebm"], Trainer.Train([Days.Record(new())], settings).Image, TestContext.Current.CancellationToken);
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 5 } };
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Device = "sim", Link = link });
        using var client = new StudioClient(server.Url);
        await client.Post("push", new { file = "three.ebm" });
        await using StudioPage studio = await StudioPage.Open(server.Url);

        await studio.Press("nav a[href='#use']");
        await studio.Press("[data-imagine='0']");
        await studio.Sees(".goal.second", "left");

        Assert.Contains("this model has 3 classes", (await client.TryPost("play", new { trials = 20 })).Text);
    }

    private static async Task Connect(StudioPage studio)
    {
        await studio.Sees("#step-connect .notice", "Battery only");
        await studio.Sees("#ports", "Simulated wearer");
        await studio.Inspect("1-choose");
        await studio.Press("[data-address=sim]");
        await studio.Sees("#board-facts", "FC3 FC4 C3 Cz C4 CP3 CPz CP4");
        await studio.Sees("#check", "Passed");
        await studio.Inspect("1-connect");
    }

    private static async Task Fit(StudioPage studio)
    {
        await studio.Press("#connect-next a");
        await studio.Sees("#advice", "All 8 electrodes have good contact");
        await studio.Until("() => ['#step-fit [data-wearer=lift]', '#step-use [data-wearer=loosen]']"
            + ".every(s => document.querySelector(s))");
        await studio.Press("#step-fit [data-wearer=loosen]");
        await studio.Sees("#advice", "Touch C3");
        await studio.Until("() => document.querySelector('#head .halo')?.parentNode.textContent.startsWith('C3')");
        await studio.Until("() => ['#traces', '#spectrum'].map(s => document.querySelector(s))"
            + ".every(c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean))");
        await studio.Inspect("2-fit");
        await studio.Press("#step-fit [data-wearer=reseat]");
        await studio.Sees("#advice", "All 8 electrodes have good contact");
    }

    private static async Task Calibrate(StudioPage studio, TempFolder folder)
    {
        await studio.Press("#step-fit footer a");
        await studio.Sees("#calibration-form");
        await studio.Inspect("3-calibrate");
        await studio.Press("#calibration-form button");
        await studio.Sees("#stage-count", "^([3-9]|[1-5][0-9]) of 60");
        await studio.Page.Keyboard.PressAsync("r");
        await studio.Page.Keyboard.PressAsync("Space");
        await studio.Sees("#cue", "Paused");
        await studio.Inspect("3-paused");
        await studio.Page.Keyboard.PressAsync("Space");
        await studio.Sees("#calibration-result", "(5[5-9]|60) of 60 trials are usable");

        var recording = Recording.Open(Directory.GetFiles(folder.Path, "calibration-*.bdf").Single());
        Cue[] kept = [.. recording.Cues(ClassMap.Parse("left,right")).Where(cue => !cue.Rejected)];
        Assert.Equal([30, 30], kept.CountBy(cue => cue.Label).Select(count => count.Value));
    }

    private static async Task Train(StudioPage studio)
    {
        await studio.Press("#calibration-next a");
        await studio.Sees("#train-files", "calibration-");
        await studio.Inspect("4-choose");
        await studio.Press("#train-form button");
        await studio.Sees("#verdict", "Good control: use it");
        await studio.Until("() => document.querySelector('#train-report').contentDocument.querySelector('.embedded .map')");
        await studio.Inspect("4-train");
    }

    private static async Task Push(StudioPage studio, TempFolder folder)
    {
        await studio.Press("#verdict a.primary");
        await studio.Press("#push-form button");
        await studio.Sees("#installed", @"model-[^]*Method\s+auto");

        await File.WriteAllBytesAsync(folder["other.ebm"], SampleModel.Image());
        await studio.Sees("#push-files", "other.ebm");
        await studio.Press("#push-form button");
        await studio.Sees("#installed", @"^Model\s+other.ebm");
        await studio.Press("#rollback");
        await studio.Sees("#installed", @"^Model\s+model-");
        await studio.Sees("#push-result", @"Rolled back\s+The headset is running model-");
        await studio.Inspect("5-push");
    }

    private static async Task Use(StudioPage studio)
    {
        await studio.Press("#push-next a");
        await studio.Sees("#health", "The signal is good");
        await studio.Press("#freeze");
        await studio.Sees("#drift-text", "Frozen");
        await studio.Press("#freeze");
        await studio.Sees("#drift-text", "^Drift");
        await studio.Press("#reset");
        await studio.Press("#budget", "ArrowDown");
        await studio.Until("async () => (await import('/server.js')).state.device.falsePerMinute === 2");

        // The game is played on another day than the calibration.
        await studio.Press("#step-use [data-wearer=tomorrow]");
        await studio.Sees("#link-state", "day 2");
        await studio.Until("async () => (await import('/server.js')).state.check?.inputs.length");
        await studio.Press("#play");
        string result = await studio.Sees("#game-result", "of 20 targets hit");
        await studio.Inspect("6-use");

        Match score = Regex.Match(result, @"(\d+) of 20 targets hit: better than luck\s+(\d+) went the wrong way");
        Assert.True(score.Success, result);
        int hits = int.Parse(score.Groups[1].Value, CultureInfo.InvariantCulture);
        int wrong = int.Parse(score.Groups[2].Value, CultureInfo.InvariantCulture);
        TestContext.Current.SendDiagnosticMessage(result);
        Assert.True(hits >= 12 && wrong <= 3, result);
    }

    private static async Task Explain(StudioPage studio)
    {
        await studio.Press("#step-use [data-wearer=lift]");
        await studio.Sees("#health", "Carrying on without C3");
        await studio.Until("async () => (await import('/server.js')).state.fit.advice.tone === 'bad'");
        await studio.Press("#play");
        await studio.Sees("#game-note", "Touch C3");
        await studio.Press("#game-pause");
        await studio.Sees("#game-score", "of ([6-9]|1[0-9]) hit");
        await studio.Press("#game-stop");
        await studio.Sees("#game-result", "targets hit");

        await studio.Press("nav a[href='#explain']");
        await studio.Press("#explain-form button");
        await studio.Sees("#causes .notice", @"Likely: poor contact\s+C3 was unusable");
        await studio.Until("() => document.querySelector('#explain-report').contentDocument.querySelector('.embedded .plot')");
        await studio.Inspect("7-explain");

        await studio.Press("#fetch-logs");
        await studio.Sees("#explain-files :has(> :checked)", "flight-");
        await studio.Press("#explain-form button");
        await studio.Sees("#causes", "no cues");
    }
}
