using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Serving;

/// <summary>The studio's web server.</summary>
internal sealed class StudioServer : IDisposable
{
    private readonly Workbench _bench;
    private readonly CancellationTokenSource _stop = new();
    private readonly LoopbackServer _server;

    /// <exception cref="InputException">The folder, the port or the device's address cannot be used.</exception>
    /// <exception cref="Link.DeviceException">The device cannot be reached.</exception>
    public StudioServer(StudioOptions options)
    {
        _bench = new Workbench(options);
        try
        {
            var routes = new Routes(_bench);
            _server = new LoopbackServer(
                options.Port is { } port ? [port] : [StudioOptions.UsualPort, 0], context => Answer(context, routes));
        }
        catch (InputException)
        {
            _bench.Dispose();
            throw;
        }
    }

    public Uri Url => _server.Url;

    /// <summary>Finishes any recording first.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _bench.Dispose();
        _server.Dispose();
        _stop.Dispose();
    }

    private Task Answer(HttpContext context, Routes routes)
    {
        RequestGuard.Harden(context.Response);
        string path = context.Request.Path.Value ?? "";
        return RequestGuard.Objection(context) is { } objection
            ? context.Response.Refuse(StatusCodes.Status403Forbidden, objection)
            : context.Request.Method switch
            {
                "POST" => routes.Answer(context),
                "GET" when path == "/api/events" => EventStream.Send(context, _bench, _stop.Token),
                "GET" when path.StartsWith(WebFiles.Reports, StringComparison.Ordinal) =>
                    WebFiles.SendReport(context, _bench.Folder),
                "GET" => WebFiles.Send(context),
                _ => context.Response.Refuse(StatusCodes.Status405MethodNotAllowed, "The studio takes GET and POST."),
            };
    }
}
