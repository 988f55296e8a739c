using EdgeBci.Client;
using EdgeBci.Device;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Transport;

namespace EdgeBci.Link.Tests;

/// <summary>A simulated device on its own thread, whose links a test can spoil, share and cut.</summary>
internal sealed class RunningDevice : IDisposable
{
    private readonly DeviceRunner _runner = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;

    public RunningDevice(Func<ILink, ILink> spoil = null, StoreFolder store = null, double speed = 20)
    {
        var headset = new SimulatedHeadset(new SimulationOptions { Speed = speed });
        ILink[] links = _runner.Links;
        DeviceLoop loop = headset.Boot(store, spoil == null ? links : [spoil(links[0])], hostsTimeOut: false);
        _thread = new Thread(() => _runner.Run(loop, _stop.Token));
        _thread.Start();
    }

    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(60);

    public static CancellationToken Cancelled => TestContext.Current.CancellationToken;

    public static byte[] ModelA { get; } = SampleModel.Image(seed: 1);

    public static byte[] ModelB { get; } = SampleModel.Image(seed: 2);

    public static void Eventually(Func<bool> condition)
    {
        for (long end = Environment.TickCount64 + (long)Patience.TotalMilliseconds; !condition(); Thread.Sleep(10))
        {
            Assert.True(Environment.TickCount64 < end, "It never happened.");
        }
    }

    public DeviceClient Connect()
    {
        (Duplex near, Duplex far) = Duplex.Pair(1 << 20);
        Assert.True(_runner.TryAttach(far));
        return new DeviceClient(new Connection("test", near), Patience);
    }

    public void Stop()
    {
        _stop.Cancel();
        _thread.Join();
    }

    public void Dispose()
    {
        Stop();
        _runner.Dispose();
        _stop.Dispose();
    }
}
