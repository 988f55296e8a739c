using System.Diagnostics;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Transport;

namespace EdgeBci.Device.Hosting;

/// <summary>
/// Polls the device loop on one thread, sleeps when it has nothing to do, and lets other threads bring hosts to it.
/// </summary>
internal sealed class DeviceRunner : IDisposable
{
    private const int Hosts = 6;
    private const int IdleMicroseconds = 10_000;
    private static readonly TimeSpan Attentive = TimeSpan.FromMilliseconds(20);

    private readonly LinkSlot[] _slots;
    private readonly AutoResetEvent _heard = new(false);
    private long _lastHeard;
    private long _rounds;

    public DeviceRunner() => _slots = [.. Enumerable.Range(0, Hosts).Select(_ => new LinkSlot(OnHeard))];

    /// <summary>For <see cref="DeviceParts.Links"/>.</summary>
    public ILink[] Links => [.. _slots];

    /// <summary>Rises for as long as the loop is alive.</summary>
    public long Rounds => Volatile.Read(ref _rounds);

    /// <summary>For a line that keeps its place however long it is silent. False if every place is taken.</summary>
    public bool TryAttach(Duplex host) => _slots.Any(slot => slot.TryAttach(host, keepsPlace: true));

    /// <summary>For a host that gives up its place if it falls silent and another needs it. It returns at once.</summary>
    public void Admit(Duplex host)
    {
        if (!_slots.Any(slot => slot.TryAttach(host, keepsPlace: false)))
        {
            new Thread(new WaitingHost(host, _slots).Wait) { Name = "waiting host", IsBackground = true }.Start();
        }
    }

    /// <summary>Frees the place of the host that has been silent longest, if it has been so for several seconds.</summary>
    public bool DismissSilent() => WaitingHost.DismissSilent(_slots);

    public void Run(DeviceLoop loop, CancellationToken stop)
    {
        IFrameSource amplifier = loop.Headset.Parts.Amplifier;
        try
        {
            for (; !stop.IsCancellationRequested; _rounds++)
            {
                if (!loop.Poll())
                {
                    Rest(amplifier);
                }
            }
        }
        finally
        {
            loop.Headset.ShutDown();
            Array.ForEach(_slots, slot => slot.Detach());
        }
    }

    public void Dispose() => _heard.Dispose();

    // In the middle of an exchange the host's next request is due sooner than the next frame.
    private void Rest(IFrameSource amplifier)
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref _lastHeard)) < Attentive)
        {
            _heard.WaitOne(1);
            amplifier.Wait(0);
        }
        else
        {
            amplifier.Wait(IdleMicroseconds);
        }
    }

    private void OnHeard()
    {
        Volatile.Write(ref _lastHeard, Stopwatch.GetTimestamp());
        try
        {
            _heard.Set();
        }
        catch (ObjectDisposedException)
        {
            // A host's last bytes may come after the device has stopped.
        }
    }
}
