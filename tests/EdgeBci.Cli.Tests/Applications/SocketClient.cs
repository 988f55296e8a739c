using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Tests.Devices;

namespace EdgeBci.Cli.Tests.Applications;

/// <summary>An application that is connected to <c>edgebci serve</c>.</summary>
internal sealed class SocketClient : IDisposable
{
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null, CollectHttpResponseDetails = true } };
    private readonly CancellationTokenSource _patience = new(2 * Background.Patience);
    private readonly byte[] _buffer = new byte[1 << 20];

    public SocketClient(string url, string origin = null)
    {
        if (origin != null)
        {
            _socket.Options.SetRequestHeader("Origin", origin);
        }

        Task.WaitAny(_socket.ConnectAsync(new Uri(url), _patience.Token));
    }

    public int HttpStatus => (int)_socket.HttpStatusCode;

    public Task Send(string text) =>
        _socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, true, _patience.Token);

    /// <summary>Sends a request, and gives its reply.</summary>
    public async Task<JsonNode> Request(string text)
    {
        await Send(text);
        return await Until(message => message.AsObject().ContainsKey("id"));
    }

    public Task<JsonNode> Next(string type, Func<JsonNode, bool> holds = null) =>
        Until(message => (string)message["type"] == type && holds?.Invoke(message) != false);

    public void Dispose()
    {
        _socket.Dispose();
        _patience.Dispose();
    }

    private async Task<JsonNode> Until(Func<JsonNode, bool> wanted)
    {
        for (int length = 0; ;)
        {
            ValueWebSocketReceiveResult part = await _socket.ReceiveAsync(_buffer.AsMemory(length), _patience.Token);
            length += part.Count;
            if (part.EndOfMessage && JsonNode.Parse(_buffer.AsSpan(0, length)) is var message && wanted(message))
            {
                return message;
            }

            length = part.EndOfMessage ? 0 : length;
        }
    }
}
