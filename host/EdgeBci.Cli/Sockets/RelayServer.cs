using System.Net.WebSockets;
using EdgeBci.Studio.Serving;
using Microsoft.AspNetCore.Http;

namespace EdgeBci.Cli.Sockets;

/// <summary>Lets clients in to a relay. The protocol is in docs/reference/websocket.md.</summary>
internal sealed class RelayServer : IDisposable
{
    private static readonly string Route = $"/v{RelayMessages.Version}";

    private readonly CancellationTokenSource _stop = new();
    private readonly DeviceRelay _relay;
    private readonly AllowedOrigins _origins;
    private readonly LoopbackServer _server;

    public RelayServer(DeviceRelay relay, int port, AllowedOrigins origins)
    {
        (_relay, _origins) = (relay, origins);
        _server = new LoopbackServer([port], Admit, webSockets: true);
        Url = new Uri($"ws://{_server.Url.Authority}{Route}");
    }

    public Uri Url { get; }

    public void Dispose()
    {
        _stop.Cancel();
        _server.Dispose();
        _stop.Dispose();
    }

    private async Task Admit(HttpContext context)
    {
        RequestGuard.Harden(context.Response);
        string own = $"127.0.0.1:{context.Connection.LocalPort}";

        // Some libraries give the server's own origin, which has no pages.
        if (context.Request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{own}"
            && !_origins.Contains(origin.ToString()))
        {
            await context.Response.Refuse(
                StatusCodes.Status403Forbidden, "This page may not connect. Give its origin to 'edgebci serve --allow-origin'.");
        }
        else if (context.Request.Path != Route || !context.WebSockets.IsWebSocketRequest)
        {
            await context.Response.Refuse(
                context.Request.Path == Route ? StatusCodes.Status400BadRequest : StatusCodes.Status404NotFound,
                $"Open a WebSocket to ws://{own}{Route}.");
        }
        else
        {
            using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
            using var peer = new Peer(socket);
            await new PeerSession(peer, _relay).Run(_stop.Token);
        }
    }
}
