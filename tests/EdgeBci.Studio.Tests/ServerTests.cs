using System.Net;
using System.Net.NetworkInformation;
using System.Text;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Studio.Tests;

public sealed class ServerTests : IDisposable
{
    private readonly TempFolder _outside = new();
    private readonly string _folder;
    private readonly StudioServer _server;
    private readonly StudioClient _page;

    public ServerTests()
    {
        _folder = Directory.CreateDirectory(_outside["work"]).FullName;
        _server = new StudioServer(new StudioOptions(_folder) { Port = 0 });
        _page = new StudioClient(_server.Url);
    }

    [Fact]
    public void It_listens_on_loopback_only() => Assert.Equal(
        [IPAddress.Loopback],
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(end => end.Port == _server.Url.Port).Select(end => end.Address));

    [Fact]
    public void A_port_that_is_taken_is_refused() => Assert.Contains(
        "--port",
        Assert.Throws<InputException>(() => new StudioServer(new StudioOptions(_folder) { Port = _server.Url.Port })).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("Host", "localhost:PORT", true)]
    [InlineData("Origin", "http://127.0.0.1:PORT", true)]
    [InlineData("Sec-Fetch-Site", "same-origin", true)]
    [InlineData("Host", "other.example:PORT", false)]
    [InlineData("Host", "127.0.0.1.other.example:PORT", false)]
    [InlineData("Host", "localhost:1", false)]
    [InlineData("Origin", "http://other.example", false)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Sec-Fetch-Site", "cross-site", false)]
    [InlineData("Sec-Fetch-Site", "same-site", false)]
    public async Task Only_its_own_page_is_answered(string header, string value, bool answered)
    {
        foreach (string path in (string[])["/", "/main.js", "/api/events", "/api/ports"])
        {
            using var request = new HttpRequestMessage(path == "/api/ports" ? HttpMethod.Post : HttpMethod.Get, path);
            request.Content = path == "/api/ports" ? new StringContent("{}", Encoding.UTF8, "application/json") : null;
            request.Headers.TryAddWithoutValidation(
                header, value.Replace("PORT", $"{_server.Url.Port}", StringComparison.Ordinal));
            Assert.Equal(answered ? 2 : 4, (int)(await _page.Send(request)).Status / 100);
        }
    }

    [Theory]
    [InlineData("text/plain", "{}", HttpStatusCode.Forbidden)]
    [InlineData("application/json", "", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "null", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "{}", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{"address":null}""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{"address":"nonsense"}""", HttpStatusCode.BadRequest)]
    public async Task A_bad_request_is_refused(string type, string body, HttpStatusCode status)
    {
        using var request =
            new HttpRequestMessage(HttpMethod.Post, "/api/connect") { Content = new StringContent(body, Encoding.UTF8, type) };
        Assert.Equal(status, (await _page.Send(request)).Status);
    }

    [Theory]
    [InlineData("../private")]
    [InlineData(@"..\private")]
    [InlineData("OUTSIDE/private")]
    [InlineData("link")]
    [InlineData("linked/private")]
    public async Task A_name_cannot_leave_the_folder(string name)
    {
        Needs.Linux();
        Directory.CreateSymbolicLink(Path.Combine(_folder, "linked"), _outside.Path);
        foreach (string extension in (string[])[".ebm", ".html", ".bdf"])
        {
            await File.WriteAllBytesAsync(
                _outside[$"private{extension}"], SampleModel.Image(), TestContext.Current.CancellationToken);
            File.CreateSymbolicLink(Path.Combine(_folder, $"link{extension}"), _outside[$"private{extension}"]);
        }

        name = name.Replace("OUTSIDE", _outside.Path, StringComparison.Ordinal);
        await _page.Post("connect", new { address = "sim" });
        (HttpStatusCode Status, string Text)[] answers =
        [
            await _page.TryPost("push", new { file = $"{name}.ebm" }),
            await _page.TryPost("connect", new { address = $"sim:{name}.bdf" }),
            await _page.TryPost("train", new { files = new[] { $"{name}.bdf" } }),
            await _page.TryPost("explain", new { files = new[] { $"{name}.bdf" }, model = $"{name}.ebm" }),
            await _page.Send(new HttpRequestMessage(HttpMethod.Get, $"/reports/{Uri.EscapeDataString(name)}.html")),
        ];
        Assert.All(answers, answer => Assert.StartsWith("There is no ", answer.Text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_step_out_of_order_says_what_is_missing()
    {
        Assert.Contains("Connect one first", (await _page.TryPost("play", new { trials = 20 })).Text, StringComparison.Ordinal);
        Assert.Contains(
            "Tick at least one",
            (await _page.TryPost("train", new { files = Array.Empty<string>() })).Text,
            StringComparison.Ordinal);
        await _page.Post("connect", new { address = "sim" });
        Assert.Contains("Push one first", (await _page.TryPost("play", new { trials = 20 })).Text, StringComparison.Ordinal);
        Assert.Contains(
            "even number",
            (await _page.TryPost("calibrate", new { task = "left-right", trials = 7 })).Text,
            StringComparison.Ordinal);
    }

    public void Dispose()
    {
        _page.Dispose();
        _server.Dispose();
        _outside.Dispose();
    }
}
