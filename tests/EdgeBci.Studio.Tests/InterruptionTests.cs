using System.Text.Json.Nodes;
using EdgeBci.Link.Devices;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Studio.Tests;

/// <summary>A calibration that is cut short keeps all but the last second of what the page had been shown.</summary>
public class InterruptionTests
{
    [Fact]
    public async Task Killing_the_studio_leaves_a_file_that_opens()
    {
        using var folder = new TempFolder();
        using var studio = new ChildProcess(
            "edgebci", "studio", "--device", "sim", "--store", folder["store"],
            "--port", "0", "--no-browser", "--folder", folder.Path);
        using var page = new StudioClient(new Uri(studio.FirstLine.Split(' ')[^1]));
        double start = await StartCalibration(page);

        await page.Until(state => (int)state["run"]["done"] == 1);
        double trialEnd = Seen(page.State);
        await page.Until(state => Seen(state) > trialEnd + 1);
        studio.Kill();

        Recording recording = Recorded(folder);
        Assert.InRange(recording.Seconds, Seen(page.State) - start - 1, 600);
        Assert.Single(recording.Cues(ClassMap.Parse("left,right")));
    }

    [Fact]
    public async Task A_calibration_can_be_resumed_after_its_page_was_closed()
    {
        using var folder = new TempFolder();
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 5 } };
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Device = "sim", Link = link });
        await using StudioPage studio = await StudioPage.Open(server.Url);
        await StartCalibration(studio);

        await studio.Sees("#stage-count", "^([2-9]|[1-5][0-9]) of 60");
        await studio.Page.GoToAsync("about:blank");
        await Task.Delay(1000, TestContext.Current.CancellationToken);
        await studio.Page.GoToAsync(server.Url.AbsoluteUri);
        await studio.Sees("#cue", @"Paused\s+The page was closed or reloaded");

        // Space is a pause even while Redo has the focus.
        await studio.Press("#stage-redo");
        await studio.Sees("#cue", "is taken back");
        await studio.Page.Keyboard.PressAsync("Space");
        await studio.Sees("#stage-pause", "Pause");
        await studio.Page.Keyboard.PressAsync("Space");
        await studio.Sees("#cue", @"Paused\s+Take your time");
        await studio.Press("#stage-stop");

        // The result comes into view from whichever step lay behind the stage, and so few trials do not lead on to Train.
        await studio.Sees("#calibration-result", "Too few usable trials[^]*Saved as calibration-");
        await studio.Until("() => document.querySelector('#calibration-next').hidden");
        Assert.True(IsClosed(Directory.GetFiles(folder.Path, "*.bdf").Single()));
        using var later = new StudioClient(server.Url);
        await later.Until(state => state["run"]?["summary"] is not null);
        Assert.Equal(
            (int)later.State["run"]["done"], Recorded(folder).Cues(ClassMap.Parse("left,right")).Count(cue => !cue.Rejected));
    }

    [Fact]
    public async Task A_game_needs_a_headset_can_be_paused_and_is_mentioned_in_other_steps()
    {
        using var folder = new TempFolder();
        await File.WriteAllBytesAsync(folder["model.ebm"], Days.Training.Image, TestContext.Current.CancellationToken);
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0 });
        await using StudioPage studio = await StudioPage.Open(server.Url);
        await studio.Press("nav a[href='#use']");
        await studio.Sees("#missing", "No headset is connected");
        Assert.False(await studio.Page.EvaluateExpressionAsync<bool>("document.querySelector('#arena').checkVisibility()"));

        using var client = new StudioClient(server.Url);
        await client.Post("connect", new { address = "sim" });
        await client.Until(state => (string)state["fit"]?["advice"]["tone"] == "good");
        await client.Post("push", new { file = "model.ebm" });
        await studio.Press("#play");
        await studio.Sees("#game-pause", "Pause");
        await studio.Press("#game-pause");
        await studio.Sees("#game-pause", "Resume");

        await studio.Press("nav a[href='#fit']");
        await studio.Sees("#run-alert", "A game is paused");
    }

    [Fact]
    public async Task After_a_lost_link_the_page_says_so_and_reconnects()
    {
        Needs.Linux();
        using var folder = new TempFolder();
        string[] arguments = ["--board", "sim", "--store", folder["store"], "--socket", folder["socket"]];
        using var device = new ChildProcess("edgebci-device", arguments);
        var link = new LinkOptions { Timeout = TimeSpan.FromSeconds(60) };
        using var server =
            new StudioServer(new StudioOptions(folder.Path) { Port = 0, Device = $"unix:{folder["socket"]}", Link = link });
        await using StudioPage studio = await StudioPage.Open(server.Url);
        Task<double> Traced() => studio.Page.EvaluateExpressionAsync<double>(
            "import('/server.js').then(({ state }) => state.traces.end / state.traces.rate)");
        await StartCalibration(studio);
        double start = await Traced();

        await studio.Sees("#cue", "hand");
        await studio.Inspect("3-cue");
        await studio.Sees("#stage-count", "^[1-9] of 60");
        device.Kill();

        await studio.Sees("#link-alert", "The link to the headset is lost. Reconnecting");
        await studio.Sees("#calibration-result", "The link to the headset was lost. Saved as calibration-");
        await studio.Inspect("3-lost");
        Recording recording = Recorded(folder);
        Assert.InRange(recording.Seconds, await Traced() - start - 1, 600);
        Assert.NotEmpty(recording.Cues(ClassMap.Parse("left,right")));

        foreach (string step in (string[])["fit", "push", "use"])
        {
            await studio.Press($"nav a[href='#{step}']");
            await studio.Sees($"#step-{step}");
            await studio.Sees("#missing", "out of reach");
            await studio.Until(
                "() => ['#advice', '#installed', '#arena'].every(s => !document.querySelector(s).checkVisibility())");
        }

        using var restarted = new ChildProcess("edgebci-device", arguments);
        await studio.Until("() => document.querySelector('#link-alert').hidden");
        await studio.Press("nav a[href='#fit']");
        await studio.Sees("#contacts", "CP4");

        await studio.Press("nav a[href='#setup']");
        await studio.Type("#montage input", "x");
        await studio.Sees("#setup-result", "Stored");
        await studio.Press("nav a[href='#fit']");
        await studio.Sees("#unplaced", "Not on the map.*3x");
    }

    private static double Seen(JsonObject state) => (double)state["traces"]["end"] / (double)state["traces"]["rate"];

    private static Recording Recorded(TempFolder folder) =>
        Recording.Open(Directory.GetFiles(folder.Path, "calibration-*.bdf").Single());

    private static bool IsClosed(string path)
    {
        try
        {
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Gives the seconds of signal that the page had seen when the recording began.</summary>
    private static async Task<double> StartCalibration(StudioClient page)
    {
        await page.Until(state => state["check"]?["inputs"].AsArray().Count > 0 && state["traces"] is not null);
        await page.Post("calibrate", new { task = "left-right", trials = 20 });
        await page.Until(state => state["run"] is not null);
        return Seen(page.State);
    }

    private static async Task StartCalibration(StudioPage studio)
    {
        await studio.Sees("#check", "Passed");
        await studio.Press("nav a[href='#calibrate']");
        await studio.Press("#calibration-form button");
        await studio.Sees("#stage-count", "of 60");
    }
}
