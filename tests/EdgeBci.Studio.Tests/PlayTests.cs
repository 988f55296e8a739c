using EdgeBci.Device;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Loop;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Writing;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Studio.Tests;

/// <summary>The two ways in that need no classic calibration of left and right, in the browser.</summary>
public class PlayTests
{
    private static readonly WearerOptions Gifted = new() { Skill = 1.8 };

    [Fact]
    public async Task A_new_wearer_plays_at_once_and_then_spells_with_no_hands()
    {
        using var folder = new TempFolder();
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 20, Wearer = Gifted } };
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Link = link });
        await using StudioPage studio = await StudioPage.Open(server.Url);

        await studio.Type("#wearer-form input", "Ada");
        await studio.Sees("#wearer-state", "Ada");
        await studio.Inspect("1-wearer");
        await studio.Press("[data-address=sim]");
        await studio.Sees("#check", "Passed");
        await studio.Press("#connect-next a");
        await studio.Press("#step-fit footer a.primary");
        await studio.Press("#learn");
        await studio.Sees("#round-model", "Round 1 · starter-");
        await studio.Sees("#round-outcomes", "✓");
        await studio.Inspect("play");
        await studio.Sees("#round-model", "(Round [3-9] ·|Saved as) model-[^]*");

        // A round's number shows while the one before is still being learned from.
        await studio.Until("() => import('/server.js').then(({ state }) => state.lesson.summary "
            + "|| (state.run.done > 0 && !state.run.summary))");
        await studio.Page.EvaluateExpressionAsync("document.querySelector('#round-stop').click()");
        TestContext.Current.SendDiagnosticMessage(await studio.Sees("#rounds"));
        await studio.Sees("#lesson-result");
        await studio.Inspect("play-end");

        ModelFile last = ModelFile.Read(Directory.GetFiles(folder["wearers/Ada"], "model-*.ebm").MaxBy(File.GetLastWriteTimeUtc));
        Assert.Equal("Ada", last.Provenance.Wearer);
        Assert.InRange(last.Provenance.Trials, 24, 200);

        await studio.Press("#play-next a");
        await studio.Type("#spell-form input", "hello");
        await studio.Sees("#spelled b", "^H");
        await studio.Inspect("spell");
        TestContext.Current.SendDiagnosticMessage(await studio.Sees("#spell-result", @"HELLO[^]*\d letters a minute"));

        await studio.Press("nav a[href='#history']");
        await studio.Press("#chart");
        await studio.Sees("#reports", "progress-");
        await studio.Inspect("progress");

        // A returning wearer begins on their last model.
        using var later = new StudioClient(server.Url);
        await later.Post("learn");
        await later.Until(state => state["lesson"]?["rounds"].AsArray().Count == 0);
        Assert.Equal(last.Checksum, ModelFile.Read(folder[$"wearers/Ada/{later.State["lesson"]["model"]}"]).Checksum);
    }

    [Fact]
    public async Task A_switch_that_is_set_up_in_the_page_drives_its_pin_with_no_host()
    {
        using var folder = new TempFolder();
        var cues = new CuePlan { Classes = [Imagery.Rest, Imagery.Right] };
        BdfExport.Write(
            Days.Record(Gifted, new CuedSession(Gifted, 400, cues), cue => cue with { Code = cue.Code == "rest" ? "T1" : "T2" }),
            folder["calibration.bdf"]);
        var link = new LinkOptions { Store = folder["store"], Simulation = new SimulationOptions { Speed = 5, Wearer = Gifted } };
        using (var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0, Device = "sim", Link = link }))
        {
            await using StudioPage studio = await StudioPage.Open(server.Url);
            await studio.Press("nav a[href='#train']");
            await studio.Sees("#codes", "T1[^]*T2");
            await studio.Page.SelectAsync("#codes select:has([value='rest=T1'])", "rest=T1");
            await studio.Page.SelectAsync("#codes select:has([value='right=T2'])", "right=T2");
            await studio.Inspect("4-codes");
            await studio.Press("#train-form button");
            await studio.Sees("#verdict", "Saved as");
            await studio.Press("nav a[href='#push']");
            await studio.Press("#push-form button");
            await studio.Sees("#push-result", "Pushed");

            await studio.Press("nav a[href='#spell']");
            await studio.Type("#spell-form input", "a");
            await studio.Sees("#groups .target");
            await studio.Inspect("scan");
            await studio.Sees("#spell-result", "Spelled “A”");

            await studio.Press("nav a[href='#setup']");
            await studio.Sees("#pins", "^right$");
            await studio.Press("[name=armAtBoot]", "Space");
            await studio.Type("#pins label:not([hidden]) input", "16");
            await studio.Sees("#setup-result", "Stored");
            await studio.Inspect("setup");
        }

        (int hits, int attempts, int others) = RunAlone(folder["store"], pin: 16);
        TestContext.Current.SendDiagnosticMessage($"{hits} of {attempts} attempts switched the pin; {others} other pulses.");
        Assert.True(hits >= attempts / 2 && others <= attempts / 2, $"{hits} of {attempts}, and {others} others");
    }

    /// <summary>Boots the stored headset with no link, on a wearer who tries every 20 s.</summary>
    private static (int Hits, int Attempts, int Others) RunAlone(string path, int pin)
    {
        const int Seconds = 220;
        PlannedCue[] attempts = [.. Enumerable.Range(1, 10).Select(i => new PlannedCue(Imagery.Right, 20 * i, 4))];
        var session = new CuedSession(new Wearer(Gifted), Seconds + 10, attempts);
        var clock = new VirtualClock();
        var output = new SimulatedPin();
        using var store = new StoreFolder(path);
        var board = new SimulatedBoard(session, clock);
        var parts = new DeviceParts("sim", [.. session.Channels], board.Amplifier, clock, store.Storage)
        {
            OpenOutput = number => number == pin ? output : null,
        };
        var loop = new DeviceLoop(parts);
        List<double> pulses = [];
        for (int polls = 0; loop.Headset.Sampler.Samples < Seconds * session.Rate; polls++)
        {
            Assert.True(polls < 10 * Seconds * session.Rate, "The device has stopped sampling.");
            if (!loop.Poll())
            {
                board.Wait(10_000);
            }

            if (output.Activations > pulses.Count)
            {
                pulses.Add(loop.Headset.Sampler.Samples / session.Rate);
            }
        }

        int hits = attempts.Count(cue => pulses.Any(time => time > cue.Onset && time < cue.Onset + cue.Duration + 1));
        return (hits, attempts.Length, pulses.Count - hits);
    }
}
