using System.Diagnostics;
using System.Reflection;

namespace EdgeBci.Library.Tests;

public sealed class DeviceTests(ToolFiles files) : IClassFixture<ToolFiles>, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));
    private Process _process;

    private CancellationToken Token => _patience.Token;

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _patience.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_program_pushes_asks_and_streams_side_by_side_until_the_device_is_lost()
    {
        await using DeviceConnection device = await Open();
        DeviceStatus empty = await device.GetStatusAsync(Token);
        Assert.Equal(("no-model", null, true, 250), (empty.State, empty.Model, device.IsSimulated, device.Rate));
        Assert.Contains("PushAsync", empty.Advice);
        var refusal = await Assert.ThrowsAsync<DeviceException>(() => device.AskAsync(4, null, Token));
        Assert.EndsWith("it is not running a model. See GetStatusAsync.", refusal.Message);

        await device.PushAsync(files.Model, Token);
        Assert.Equal(files.Model.ToBytes(), (await device.GetStatusAsync(Token)).Model.ToBytes());
        Task<Decision> told = device.ReadDecisionsAsync(Token).FirstAsync(each => each.Answer != null, Token).AsTask();
        Task<Frame[]> frames = device.ReadFramesAsync(Token).Take(500).ToArrayAsync(Token).AsTask();
        await device.ReadDecisionsAsync(Token).FirstAsync(each => each.State == SignalState.Ok, Token);
        Answer answer = await device.AskAsync(30, 0.6, Token);

        Assert.Contains(answer.Class, files.Model.Classes);
        Assert.Equal(answer.Class, (await told).Answer.Value.Class);
        Assert.Equal(1, (await told).ProbabilityOf(0) + (await told).ProbabilityOf(1), 0.001);
        Assert.All(await frames, frame => Assert.Equal((device.Channels.Count, false), (frame.Channels, frame.Lost)));
        Assert.InRange((await frames).Select(frame => frame[0]).Distinct().Count(), 100, 500);

        _process.Kill();
        await Assert.ThrowsAsync<DeviceException>(async () => await device.ReadDecisionsAsync(Token).CountAsync(Token));
        await Assert.ThrowsAsync<DeviceException>(() => device.GetStatusAsync(Token));
    }

    [Fact]
    public async Task Cancelling_ends_an_ask_or_a_stream_and_disposing_ends_the_rest()
    {
        DeviceConnection device = await Open("--fault", "no-wearer@0");
        await device.PushAsync(files.Model, Token);
        using var stop = new CancellationTokenSource();
        Task asking = device.AskAsync(60, null, stop.Token);
        Task reading = device.ReadFramesAsync(stop.Token).CountAsync(Token).AsTask();
        Task<int> counting = device.ReadDecisionsAsync(Token).CountAsync(Token).AsTask();
        await device.ReadDecisionsAsync(Token).FirstAsync(Token);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => asking);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        Assert.Null((await device.AskAsync(1, null, Token)).Class);
        await device.DisposeAsync();
        Assert.InRange(await counting, 1, int.MaxValue);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => device.GetStatusAsync(Token));
    }

    [Fact]
    public async Task An_address_that_leads_nowhere_says_why()
    {
        await Assert.ThrowsAsync<DeviceException>(() => DeviceConnection.OpenAsync($"unix:{_folder["absent"]}", null, Token));
        var refusal = await Assert.ThrowsAsync<InputException>(() => DeviceConnection.OpenAsync("sim", null, Token));
        Assert.Contains("edgebci-device", refusal.Message);
    }

    [Fact]
    public void The_library_brings_no_firmware_and_no_simulator()
    {
        static IEnumerable<string> Parts(Assembly assembly) => assembly.GetReferencedAssemblies()
            .Where(part => part.Name.StartsWith("EdgeBci", StringComparison.Ordinal))
            .SelectMany(part => Parts(Assembly.Load(part)).Append(part.Name["EdgeBci.".Length..]));

        Assert.Equal(
            ["Client", "Core", "Electrodes", "Models", "Recordings", "Training", "Transport"],
            Parts(typeof(Model).Assembly).Distinct().Order());
    }

    private Task<DeviceConnection> Open(params string[] more)
    {
        Needs.Linux();
        _process = Process.Start(new ProcessStartInfo(
            Path.Combine(AppContext.BaseDirectory, "edgebci-device"),
            ["--board", "sim", "--store", _folder["store"], "--socket", _folder["sock"], "--speed", "10", .. more])
        {
            RedirectStandardOutput = true,
        });
        Assert.Equal("ready", _process.StandardOutput.ReadLine());
        return DeviceConnection.OpenAsync($"unix:{_folder["sock"]}", new() { Timeout = TimeSpan.FromMinutes(1) }, Token);
    }
}
