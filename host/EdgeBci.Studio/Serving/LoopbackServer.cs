using System.Net;
using System.Net.Sockets;
using EdgeBci.Recordings.Wording;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeBci.Studio.Serving;

/// <summary>A web server that listens on loopback only, and reads no configuration that could change that.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private const int MostRequestBytes = 64 << 10;

    private readonly WebApplication _app;

    /// <param name="ports">Tried in turn. 0 is any.</param>
    /// <exception cref="InputException">None can be used.</exception>
    public LoopbackServer(int[] ports, RequestDelegate answer, bool webSockets = false)
    {
        _app = ports.Select(port => TryListen(port, answer, webSockets)).FirstOrDefault(app => app != null)
            ?? throw new InputException(
                $"Port {ports[0]} is taken or not allowed.", $"Choose another with {Setting.Port}, or 0 for any.");
        Url = new Uri(_app.Urls.Single());
    }

    public Uri Url { get; }

    public void Dispose()
    {
        _app.StopAsync(TimeSpan.FromSeconds(2)).GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
    }

    private static WebApplication? TryListen(int port, RequestDelegate answer, bool webSockets)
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
        if (webSockets)
        {
            app.UseWebSockets();
        }

        app.Run(answer);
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

    /// <summary>Leaves Ctrl-C to whoever started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
