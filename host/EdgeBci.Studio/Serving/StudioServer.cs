using System.Net;
using System.Net.Sockets;
using EdgeBci.Recordings.Wording;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeBci.Studio.Serving;

/// <summary>The studio's web server. It listens on loopback only, and reads no configuration that could change that.</summary>
internal sealed class StudioServer : IDisposable
{
    private const int MostRequestBytes = 64 << 10;

    private readonly Workbench _bench;
    private readonly CancellationTokenSource _stop = new();
    private readonly WebApplication _app;

    /// <exception cref="InputException">The folder, the port or the device's address cannot be used.</exception>
    /// <exception cref="Link.DeviceException">The device cannot be reached.</exception>
    public StudioServer(StudioOptions options)
    {
        _bench = new Workbench(options);
        try
        {
            _app = TryListen(options.Port ?? StudioOptions.UsualPort) ?? (options.Port is null ? TryListen(0) : null)
                ?? throw new InputException(
                    $"Port {options.Port} is taken or not allowed.",
                    $"Choose another with {Setting.Port}, or 0 for any.");
        }
        catch (InputException)
        {
            _bench.Dispose();
            throw;
        }

        Url = new Uri(_app.Urls.Single());
    }

    public Uri Url { get; }

    /// <summary>Finishes any recording first.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _bench.Dispose();
        _app.StopAsync(TimeSpan.FromSeconds(2)).GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
        _stop.Dispose();
    }

    private WebApplication? TryListen(int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
            kestrel.Listen(IPAddress.Loopback, port);
        });
        WebApplication app = builder.Build();
        var routes = new Routes(_bench);
        app.Run(context => Answer(context, routes));
        try
        {
            app.Start();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            ((IDisposable)app).Dispose();
            return null;
        }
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

    /// <summary>Leaves Ctrl-C to whoever started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
