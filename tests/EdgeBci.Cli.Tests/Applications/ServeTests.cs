using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Sockets;
using EdgeBci.Cli.Tests.Devices;
using EdgeBci.Client.Watching;

namespace EdgeBci.Cli.Tests.Applications;

public sealed class ServeTests(ServedDevice served) : IClassFixture<ServedDevice>
{
    [Theory]
    [InlineData(null, 101)]
    [InlineData("https://game.example", 101)]
    [InlineData("http://game.example", 403)]
    [InlineData("https://game.example:8443", 403)]
    [InlineData("https://game.example.other.example", 403)]
    [InlineData("http://127.0.0.1:1", 403)]
    [InlineData("null", 403)]
    public void A_page_gets_in_only_from_an_allowed_origin(string? origin, int status)
    {
        Assert.Matches(@"^ws://127\.0\.0\.1:\d+/v1$", served.Url);
        using var client = new SocketClient(served.Url, origin);
        Assert.Equal(status, client.HttpStatus);
    }

    [Fact]
    public void Bad_flags_and_an_absent_device_end_it_at_once()
    {
        string port = $"{new Uri(served.Url).Port}";
        Assert.Contains("is taken", Edgebci.Refused(["serve", "--port", port, .. served.Address]));
        Assert.All((string[])["*", "null", "", "localhost:8000", "file:///a.html", "/a.html"], origin =>
            Assert.Contains("origin", Edgebci.Refused(["serve", "--port", port, "--allow-origin", origin, .. served.Address])));
        Assert.Equal(3, Edgebci.Run("serve", "--port", "0", "--device", served.Address[1] + "-absent").ExitCode);
    }

    [Fact]
    public async Task Decisions_and_answers_have_the_keys_of_monitor_and_ask_and_others_overhear_the_answer()
    {
        using SocketClient asker = new(served.Url), other = new(served.Url);
        JsonNode hello = await asker.Next("hello");
        Assert.Equal((1, 250, true), ((int)hello["version"], (int)hello["rate"], (bool)hello["simulated"]));
        Assert.Equal("""["left","right"]""", (await asker.Next("health"))["classes"].ToJsonString());
        JsonNode decision = await asker.Next("decision");
        Assert.Equal(["type", .. Keys(new Reading(0, "", "", false, null, null).ToJson())], Keys(decision));

        JsonNode answer = await asker.Request("""{"type": "ask", "within": 30, "confidence": 0.6, "id": "a"}""");
        Assert.Equal(("answer", "a", true), ((string)answer["type"], (string)answer["id"], (bool)answer["own"]));
        Assert.Matches("^(left|right)$", (string)answer["answer"]);
        JsonNode overheard = await other.Next("answer");
        Assert.Equal(((string)answer["answer"], false), ((string)overheard["answer"], (bool)overheard["own"]));
        Assert.Empty(Keys(Edgebci.Json(["ask", "--within", "1", .. served.Address])).Except(["warnings", .. Keys(answer)]));
    }

    [Fact]
    public async Task Controls_reach_the_device_and_frames_and_markers_share_its_clock()
    {
        using var client = new SocketClient(served.Url);
        foreach (string request in (string[])
        [
            """{"type": "arm", "on": true}""", """{"type": "freeze", "on": true}""",
            """{"type": "budget", "falsePerMinute": 8}""", """{"type": "frames", "on": true}""",
        ])
        {
            Assert.Equal("done", (string)(await client.Request(request))["type"]);
        }

        await client.Next("decision", decision => (bool)decision["armed"] && (bool)decision["frozen"]);
        Assert.Equal(8, (double)Edgebci.Json(["status", .. served.Address])["falsePerMinute"]);
        JsonNode first = await client.Next("frames"), second = await client.Next("frames");
        Assert.Equal((long)first["first"] + first["microvolts"].AsArray().Count, (long)second["first"]);
        Assert.Equal(8, first["microvolts"][0].AsArray().Select(value => (double)value).Distinct().Count());

        await client.Send("""{"type": "marker", "text": "a \"cue\""}""");
        JsonNode marker = await client.Next("marker");
        Assert.Equal("a \"cue\"", (string)marker["text"]);
        Assert.InRange((double)marker["time"], (long)second["first"] / 250.0, double.MaxValue);
        await client.Next("frames", later => (long)later["first"] / 250.0 > (double)marker["time"]);
        Assert.Matches("^(left|right)$", (string)(await client.Next("command"))["command"]);
    }

    [Fact]
    public async Task Rubbish_gets_an_error_each_and_the_client_goes_on()
    {
        using var client = new SocketClient(served.Url);
        foreach (string rubbish in (string[])
        [
            "", "ask", "null", "[]", "{}", """{"type": 1}""", """{"type": "dance"}""", """{"type": "ask", "type": "arm"}""",
            """{"type": "ask", "within": "4"}""", """{"type": "ask", "within": 1e999}""", """{"type": "ask", "witin": 4}""",
            """{"type": "ask", "confidence": 90}""", """{"type": "arm"}""", """{"type": "budget", "falsePerMinute": -1}""",
            """{"type": "marker", "text": "\ud800"}""", """{"\ud800": 1}""", """{"type": "cancel", "id": "\ud800"}""",
            new string('[', 4000), $$"""{"type": "cancel"}{{new string(' ', 100_000)}}""",
        ])
        {
            Assert.Equal((rubbish, "request"), (rubbish, (string)(await client.Request(rubbish))["cause"]));
        }

        Assert.Equal("done", (string)(await client.Request("""{"type": "cancel"}"""))["type"]);
    }

    [Fact]
    public async Task A_client_that_reads_nothing_is_cut_off_and_never_waited_for()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var stalled = new TcpClient();
        stalled.Connect((IPEndPoint)listener.LocalEndpoint);
        using TcpClient accepted = listener.AcceptTcpClient();
        using var socket = WebSocket.CreateFromStream(accepted.GetStream(), new WebSocketCreationOptions { IsServer = true });
        using var peer = new Peer(socket);
        Task running = peer.Run(_ => Task.CompletedTask, TestContext.Current.CancellationToken);

        byte[] message = new byte[1 << 20];
        for (int sent = 0; sent < 2 * Peer.MostWaiting; sent++)
        {
            peer.Send(message);
        }

        await running.WaitAsync(Background.Patience, TestContext.Current.CancellationToken);
        Assert.Equal(WebSocketState.Aborted, socket.State);
    }

    [Fact]
    public async Task A_lost_device_is_announced_and_found_again()
    {
        using var client = new SocketClient(served.Url);
        await client.Next("decision");
        served.Kill();
        Assert.Null((await client.Next("decision", each => (string)each["state"] == "disconnected"))["held"]);
        Assert.Equal("disconnected", (string)(await client.Next("health"))["state"]);
        Assert.Equal("device", (string)(await client.Request("""{"type": "ask"}"""))["cause"]);

        served.Boot();
        await client.Next("health", health => (string)health["state"] == "ok");
        Assert.Equal("answer", (string)(await client.Request("""{"type": "ask", "within": 1}"""))["type"]);
    }

    [Fact]
    public void The_python_example_gets_an_answer()
    {
        Needs.That(Directory.Exists("/usr/lib/python3/dist-packages/websockets"), "needs Debian's python3-websockets");
        using var python =
            new Background("/usr/bin/python3", [Path.Combine(Needs.RepositoryRoot, "samples/websocket/ask.py"), served.Url]);
        Assert.Equal((0, ""), python.Finish());
        Assert.Matches("Answer: (left|right)\n$", python.Process.StandardOutput.ReadToEnd());
    }

    private static string[] Keys(JsonNode message) => [.. message.AsObject().Select(entry => entry.Key)];
}
