using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace EdgeBci.Studio.Tests;

/// <summary>Stands in for the page: it posts requests, follows the state, and reports each prompt as shown.</summary>
internal sealed class StudioClient(Uri url) : IDisposable
{
    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = url, Timeout = TimeSpan.FromMinutes(3) };
    private StreamReader _events;

    public JsonObject State { get; } = [];

    public async Task<(HttpStatusCode Status, string Text)> Send(HttpRequestMessage request)
    {
        using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        bool endless = response.Content.Headers.ContentType?.MediaType == "text/event-stream";
        return (response.StatusCode, endless ? "" : await response.Content.ReadAsStringAsync());
    }

    public Task<(HttpStatusCode Status, string Text)> TryPost(string path, object body = null) =>
        Send(new HttpRequestMessage(HttpMethod.Post, $"api/{path}") { Content = JsonContent.Create(body ?? new { }) });

    public async Task Post(string path, object body = null) =>
        Assert.Equal((HttpStatusCode.NoContent, ""), await TryPost(path, body));

    /// <summary>Reads at least one more message, and goes on until the state meets a condition.</summary>
    public async Task Until(Func<JsonObject, bool> condition)
    {
        using var patience = new CancellationTokenSource(_http.Timeout);
        _events ??= new StreamReader(await _http.GetStreamAsync("api/events", patience.Token));
        do
        {
            JsonObject changes = JsonNode.Parse((await _events.ReadLineAsync(patience.Token))["data: ".Length..]).AsObject();
            await _events.ReadLineAsync(patience.Token);
            foreach ((string name, JsonNode value) in changes)
            {
                State[name] = value?.DeepClone();
            }

            if (changes["run"]?["prompt"] is { } prompt)
            {
                await Post("run/shown", new { prompt = (int)prompt, at = (double)changes["now"] });
            }
        }
        while (!condition(State));
    }

    public void Dispose()
    {
        _events?.Dispose();
        _http.Dispose();
    }
}
