using EdgeBci.Cli.Tests.Devices;

namespace EdgeBci.Cli.Tests.Applications;

/// <summary>A simulated <c>edgebci-device</c> with a trained model, and <c>edgebci serve</c> in front of it.</summary>
public sealed class ServedDevice(Format2Models models) : IDisposable
{
    private readonly TempFolder _folder = new();
    private Background _device, _server;
    private string _url;

    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "edgebci");

    public string[] Address => ["--device", "unix:" + _folder["sock"], "--timeout", "60"];

    /// <summary>Starts both when first needed, since a fixture's constructor cannot skip a test.</summary>
    public string Url => _url ??= Serve();

    public void Boot(int speed = 10)
    {
        _device = Background.Device(_folder["store"], ["--socket", _folder["sock"], "--speed", $"{speed}"]);
        Edgebci.Json(["push", models.Two, .. Address]);
    }

    public void Kill()
    {
        _device?.Dispose();
        _device = null;
    }

    public void Dispose()
    {
        _server?.Dispose();
        Kill();
        _folder.Dispose();
    }

    private string Serve()
    {
        Boot();
        _server = new Background(Tool, ["serve", "--port", "0", "--allow-origin", "https://Game.example:443/play", .. Address]);
        return (_server.Process.StandardOutput.ReadLine() ?? _server.Process.StandardError.ReadToEnd()).Split(' ')[^1];
    }
}
