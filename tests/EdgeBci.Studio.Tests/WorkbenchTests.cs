using System.Net;
using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Writing;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Studio.Tests;

/// <summary>What the studio tells the page, asked through its routes.</summary>
public sealed class WorkbenchTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly StudioServer _server;
    private readonly StudioClient _page;

    public WorkbenchTests()
    {
        var link = new LinkOptions { Simulation = new SimulationOptions { Speed = 5 }, Timeout = TimeSpan.FromSeconds(60) };
        _server = new StudioServer(new StudioOptions(_folder.Path) { Port = 0, Link = link });
        _page = new StudioClient(_server.Url);
    }

    [Fact]
    public async Task Each_wearer_has_their_own_files_and_those_of_release_1_stay_in_view()
    {
        await File.WriteAllTextAsync(_folder["model-1.html"], "nobody's", TestContext.Current.CancellationToken);
        await _page.Post("wearers/choose", new { name = " Zoë O'Neil " });
        await File.WriteAllTextAsync(_folder["wearers/Zoë O'Neil/model-1.html"], "hers", TestContext.Current.CancellationToken);
        async Task<string> Report() => (await _page.Send(new HttpRequestMessage(HttpMethod.Get, "/reports/model-1.html"))).Text;
        Assert.Equal("hers", await Report());

        await _page.Post("wearers/choose", new { name = "" });
        Assert.Equal("nobody's", await Report());

        await _page.Post("wearers/choose", new { name = "zoë o'neil" });
        await _page.Until(state => state["folder"]?["reports"].AsArray().Count == 1);
        Assert.Equal("Zoë O'Neil", (string)_page.State["folder"]["wearers"].AsArray().Single());
    }

    [Theory]
    [InlineData("..")]
    [InlineData("a/b")]
    [InlineData(@"a\b")]
    [InlineData("nul")]
    [InlineData("two\nlines")]
    [InlineData("A name that is far too long for a model to hold")]
    public async Task A_name_that_no_folder_can_have_is_refused(string name)
    {
        Assert.Equal(HttpStatusCode.BadRequest, (await _page.TryPost("wearers/choose", new { name })).Status);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Theory]
    [InlineData("राहुल", "राहुल")]
    [InlineData("ジョン・スミス", "ジョン・スミス")]
    [InlineData("علی\u200Cرضا", "علی\u200Cرضا")]
    [InlineData("O'Neil", "O’Neil")]
    [InlineData("Ada Lee", "\uFEFFAda\u00A0 Lee")]
    public async Task A_name_in_any_script_is_one_wearer_however_it_is_typed(string name, string again)
    {
        await _page.Post("wearers/choose", new { name });
        await _page.Post("wearers/choose", new { name = again });
        Assert.Equal(name, Path.GetFileName(Assert.Single(Directory.GetDirectories(_folder["wearers"]))));
    }

    [Fact]
    public async Task Play_keeps_to_the_model_that_was_rolled_back_to()
    {
        await _page.Post("connect", new { address = "sim" });
        await File.WriteAllBytesAsync(_folder["first.ebm"], Days.Training.Image, TestContext.Current.CancellationToken);
        await _page.Post("push", new { file = "first.ebm" });
        await Push("second.ebm", seed: 2);
        await _page.Post("rollback", new { to = Days.Model.Checksum });

        await _page.Post("learn");

        await _page.Until(state => state["lesson"] is not null);
        Assert.Equal("first.ebm", (string)_page.State["lesson"]["model"]);
    }

    [Fact]
    public async Task A_games_result_is_forgotten_on_a_new_day()
    {
        await _page.Post("connect", new { address = "sim" });
        await Push("first.ebm", seed: 1);
        await _page.Post("play", new { trials = 2 });
        await _page.Post("run/stop");
        await _page.Until(state => state["run"]?["summary"] is not null);

        await _page.Post("wearer/tomorrow");

        await _page.Until(state => (int?)state["link"]["board"]?["wearerDay"] == 2 && state["run"] is null);
        Assert.Null(_page.State["run"]);
    }

    [Fact]
    public async Task A_repeated_rollback_happens_once_and_a_game_is_forgotten_with_its_model()
    {
        await _page.Post("connect", new { address = "sim" });
        string first = await Push("first.ebm", seed: 1);
        await Push("second.ebm", seed: 2);
        await _page.Post("play", new { trials = 2 });
        await _page.Post("run/stop");
        await _page.Until(state => state["run"]?["summary"] is not null);

        await _page.Post("rollback", new { to = first });
        await _page.Post("rollback", new { to = first });
        await _page.Post("freeze", new { frozen = true });

        await _page.Until(state => (bool)state["device"]["frozen"]);
        Assert.Equal("first.ebm", (string)_page.State["device"]["model"]["file"]);
        await _page.Until(state => state["run"] is null);
    }

    [Fact]
    public async Task A_run_that_starts_with_an_electrode_off_warns_before_its_first_trial()
    {
        await _page.Post("connect", new { address = "sim" });
        await _page.Post("wearer/lift");
        await _page.Until(state => (string)state["fit"]?["advice"]["tone"] == "bad");

        await _page.Post("calibrate", new { task = "left-right", trials = 20 });

        await _page.Until(state => state["run"] is not null);
        Assert.Equal("paused", (string)_page.State["run"]["phase"]);
        Assert.StartsWith("Touch C3", (string)_page.State["run"]["note"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_montage_that_another_host_stores_reaches_the_page_and_the_recording()
    {
        Needs.Linux();
        using var device =
            new ChildProcess("edgebci-device", "--board", "sim", "--store", _folder["store"], "--socket", _folder["socket"]);

        // A socket's path needs no "unix:".
        await _page.Post("connect", new { address = _folder["socket"] });
        await _page.Until(state => state["check"]?["inputs"].AsArray().Count > 0);
        using (DeviceClient other = AnyDevice.Connect($"unix:{_folder["socket"]}", new() { Timeout = TimeSpan.FromSeconds(60) }))
        {
            other.WriteConfig(other.ReadConfig() with { Channels = ["F3", "F4", "C3", "", "C4", "", "", ""], Pins = [5, 6] });
        }

        await _page.Post("calibrate", new { task = "left-right", trials = 20 });
        await _page.Until(state => state["fit"]?["electrodes"].AsArray().Count == 4 && state["run"] is not null);
        await _page.Post("run/stop");

        Assert.Equal("[5,6]", _page.State["device"]["setup"]["pins"].ToJsonString());
        var recording = Recording.Open(Directory.GetFiles(_folder.Path, "calibration-*.bdf").Single());
        Assert.Equal(["F3", "F4", "C3", "C4"], recording.Names(recording.Select()));
    }

    [Fact]
    public async Task So_does_a_model_that_another_host_pushes()
    {
        Needs.Linux();
        using var device =
            new ChildProcess("edgebci-device", "--board", "sim", "--store", _folder["store"], "--socket", _folder["socket"]);
        await _page.Post("connect", new { address = _folder["socket"] });
        await _page.Until(state => state["check"]?["inputs"].AsArray().Count > 0);
        byte[] image = SampleModel.Image(seed: 3);

        using (DeviceClient other = AnyDevice.Connect($"unix:{_folder["socket"]}", new() { Timeout = TimeSpan.FromSeconds(60) }))
        {
            other.Push(image);
        }

        await _page.Until(state => state["device"]?["model"] is not null);
        Assert.Equal(ModelFile.From(image).Checksum, (string)_page.State["device"]["model"]["checksum"]);
    }

    [Fact]
    public async Task Foreign_codes_are_offered_and_the_model_is_made_for_the_headsets_rate()
    {
        var options = new WearerOptions { Rate = 160 };
        BdfExport.Write(
            Days.Record(options, new CuedSession(options, 130), cue => cue with { Code = cue.Code == "left" ? "T1" : "T2" }),
            _folder["other.bdf"]);
        string[] files = ["other.bdf"];
        await _page.Post("connect", new { address = "sim" });

        await _page.Post("codes", new { files });
        await _page.Post("train", new { files, picks = (string[])["left=T1", "right=T2"], channels = "all", method = "csp" });
        Assert.Equal(HttpStatusCode.BadRequest, (await _page.TryPost("train", new { files })).Status);

        // The failure leaves the result standing.
        await _page.Until(state => state["training"] is not null);
        string model = (string)_page.State["training"]["result"]["model"];
        Assert.Equal(["T1", "T2"], _page.State["codes"].AsArray().Select(entry => (string)entry["code"]).Order());
        Assert.Equal(250, ModelFile.Read(_folder[model]).Rate);
        await _page.Post("push", new { file = model });
    }

    [Theory]
    [InlineData("gain", 5, "no gain of 5")]
    [InlineData("dwellSeconds", -1, "dwell must be")]
    [InlineData("askEverySeconds", 1e12, "Asks can come")]
    [InlineData("falsePerMinute", 0, "budget")]
    public async Task A_bad_setting_is_refused_with_its_range(string key, double value, string reason)
    {
        await _page.Post("connect", new { address = "sim" });
        await _page.Until(state => state["device"] is not null);
        JsonNode setup = _page.State["device"]["setup"].DeepClone();
        setup[key] = value;
        Assert.Contains(reason, (await _page.TryPost("setup", setup)).Text, StringComparison.Ordinal);
    }

    public void Dispose()
    {
        _page.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }

    private async Task<string> Push(string name, int seed)
    {
        await File.WriteAllBytesAsync(_folder[name], SampleModel.Image(seed: seed), TestContext.Current.CancellationToken);
        await _page.Post("push", new { file = name });
        return ModelFile.Read(_folder[name]).Checksum;
    }
}
