using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>Format 2 as the user of a device meets it.</summary>
public sealed class AskCommandTests(Format2Models models) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Sim => ["--device", "sim", "--store", _folder["store"]];

    private string[] Served => ["--device", "unix:" + _folder["sock"], "--timeout", "60"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Ask_gives_the_keys_of_the_contract_and_refuses_a_model_that_has_no_asks()
    {
        Assert.Equal(3, Edgebci.Run(["ask", .. Sim]).ExitCode);
        File.WriteAllBytes(_folder["old.ebm"], SampleModel.Image());
        Edgebci.Json(["push", _folder["old.ebm"], .. Sim]);
        Edgebci refused = Edgebci.Run(["ask", .. Sim]);
        Assert.Equal((3, true), (refused.ExitCode, refused.Error.Contains("--format 2", StringComparison.Ordinal)));

        Edgebci.Json(["push", models.Two, .. Sim]);
        JsonObject result = Edgebci.Json(["ask", "--within", "1", "--confidence", "0.999", .. Sim]).AsObject();
        Assert.Equal((true, null, "unsure"), (result.ContainsKey("answer"), (string)result["answer"], (string)result["outcome"]));
        Assert.Contains((string)result["guess"], (string[])["left", "right"]);
        Assert.InRange((double)result["confidence"], 0.49, 0.999);
        Assert.InRange((double)result["seconds"], 0.7, 1.3);
    }

    [Fact]
    public async Task Two_hosts_that_ask_at_once_each_get_their_own_ending()
    {
        using var process =
            Background.Device(_folder["store"], ["--socket", _folder["sock"], "--speed", "3", "--fault", "no-wearer@0"]);
        Edgebci.Json(["push", models.Two, .. Served]);
        var options = new LinkOptions { Timeout = Background.Patience };
        using DeviceClient first = AnyDevice.Connect(Served[1], options), second = AnyDevice.Connect(Served[1], options);
        CancellationToken cancelled = TestContext.Current.CancellationToken;

        // With nobody under the headset, no ask is answered early.
        Task<AskResult> earlier = Task.Run(() => first.Ask(new Question(60), cancelled), cancelled);
        Background.Eventually(() => second.Status().Raw.Decision is { Ask: AskState.Open, State: SignalState.NoWearer });
        AskResult later = second.Ask(new Question(1), cancelled);

        Assert.Equal((AskEnding.Interrupted, null), ((await earlier).Outcome, (await earlier).Answer));
        Assert.Equal((null, "bad-signal"), (later.Answer, (string)later.ToJson()["outcome"]));
        Assert.Contains("wearing", later.Reason.ToString());
        Assert.Equal(AskEnding.Interrupted, first.Ask(new Question(60), new CancellationToken(canceled: true)).Outcome);
        Assert.Equal("no-wearer", (string)Edgebci.Json(["status", .. Served])["state"]);
    }

    [Fact]
    public void Hil_asks_at_each_cue_and_answers_as_evaluate_does()
    {
        string run = Format2Models.RecordingOf(models.Four);
        JsonNode hil = Edgebci.Json("hil", models.Four, run, "--device", "sim", "--ask", "4", "--confidence", "0.8");
        JsonNode evaluate = Edgebci.Json("evaluate", models.Four, run, "--ask", "4", "--confidence", "0.8");

        Assert.Equal((0, (int)evaluate["asks"]), ((int)hil["mismatches"], (int)hil["asks"]));
        Assert.Equal((double)evaluate["answered"], (double)hil["answered"], 0.001);
        Assert.InRange((double)hil["answered"], 0.3, 1);
    }

    [Fact]
    public void Monitor_shows_paced_asks_and_the_flight_log_replays_them()
    {
        using var process = Background.Device(_folder["store"], ["--socket", _folder["sock"], "--speed", "20"]);
        Edgebci.Json(["push", models.Two, .. Served]);
        Edgebci.Json(["config", "--recorder", "1", .. Served]);
        Edgebci.Json(["config", "--control", "asks", "--ask-every", "5", "--confidence", "0.7", "--dwell", "1", .. Served]);
        using DeviceClient client = AnyDevice.Connect(Served[1], new LinkOptions { Timeout = Background.Patience });
        using var limit = new CancellationTokenSource(Background.Patience);
        Reading answer = new DeviceWatch(client).Follow(limit.Token).First(reading => reading.Answer != null);

        JsonObject line = answer.ToJson();
        Assert.Equal(("answered", answer.Answer), ((string)line["ask"], (string)line["guess"]));
        Assert.InRange((double)line["confidence"], 0.6999, 1);
        Assert.Equal(1, (double)line["probabilities"]["left"] + (double)line["probabilities"]["right"], 0.001);
        Assert.Contains($"answer: {answer.Answer}", Shown(answer));
        Assert.Contains(
            Encoding.Latin1.GetString(
                OscSender.Message("/edgebci/answer", answer.Decision.Guess + 1, answer.Answer, (float)answer.Confidence)),
            Datagrams(answer));

        Assert.Equal(0, (int)Edgebci.Json(["logs", "-o", _folder["day.bdf"], .. Served])["mismatches"]);
        Assert.Superset(
            new HashSet<string> { "control ask 4", $"answer {answer.Answer}" },
            Recording.Open(_folder["day.bdf"]).Events.Select(each => each.Code).ToHashSet());
        Edgebci.Json("replay", _folder["day.ebl"], "--decisions", _folder["day.csv"]);
        string[][] rows = [.. File.ReadLines(_folder["day.csv"]).Select(row => row.Split(','))];
        Assert.Equal(["answer", "p_left", "p_right"], rows[0][^3..]);
        Assert.Contains(rows, row => row[^3] == answer.Answer);
    }

    [Fact]
    public void Config_and_status_say_what_the_model_cannot_honour()
    {
        string Warnings(params string[] command) => Edgebci.Json([.. command, .. Sim])["warnings"].ToString();
        Edgebci.Json(["push", models.Four, .. Sim]);
        Assert.Contains("No pin was given", Warnings("config", "--pins", "5,6"));
        Assert.Equal("[]", Warnings("config", "--pins", "5,6,-,8"));
        Assert.Equal("[5,6,null,8]", Edgebci.Json(["config", .. Sim])["pins"].ToJsonString());
        Assert.Equal("[1,2]", Edgebci.Json(["status", .. Sim])["formatVersions"].ToJsonString());
        Assert.Contains("stands for rest", Warnings("push", models.Switch));

        File.WriteAllBytes(_folder["old.ebm"], SampleModel.Image());
        Assert.Contains("Pin 8 never comes on", Warnings("push", _folder["old.ebm"]));
        Assert.Contains("outside what this model can give, 0.25 to 16", Warnings("config", "--false-per-minute", "0.2"));
        Assert.Contains("so expect 0.25", Warnings("status"));
        Assert.Contains("acts as 16", Warnings("config", "--false-per-minute", "20"));
        Assert.DoesNotContain("budget", Warnings("config", "--false-per-minute", "0.25"));
        Assert.Contains("pins stay off", Warnings("config", "--control", "asks"));
    }

    [Fact]
    public void Every_state_has_a_remedy_of_its_own()
    {
        SignalState[] states = [.. Enum.GetValues<SignalState>(), (SignalState)255];
        Assert.Equal(states.Length, states.Select(SignalAdvice.For).Distinct().Count());
    }

    [Fact]
    public void A_report_about_another_model_names_no_answer()
    {
        var model = ModelFile.Read(models.Two);
        var report = new AskReport { Outcome = AskEnding.Answered, Guess = 1, ModelChecksum = model.Model.Checksum };
        Assert.Equal("right", AskResult.From(report, model).Answer);
        report.ModelChecksum++;
        Assert.Null(AskResult.From(report, model).Answer);
    }

    private static string Shown(Reading reading)
    {
        using var output = new StringWriter();
        using var view = new Cli.Devices.MonitorView(output);
        view.Show(reading);
        return output.ToString();
    }

    // Closing the sender says "disconnected", which marks the end.
    private static List<string> Datagrams(Reading reading)
    {
        using var listener = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveTimeout = 60_000 } };
        using (var sender = new OscSender((IPEndPoint)listener.Client.LocalEndPoint))
        {
            sender.Send(reading);
        }

        List<string> datagrams = [];
        for (IPEndPoint from = null; datagrams.LastOrDefault()?.Contains("disconnected", StringComparison.Ordinal) != true;)
        {
            datagrams.Add(Encoding.Latin1.GetString(listener.Receive(ref from)));
        }

        return datagrams;
    }
}
