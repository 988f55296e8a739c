using EdgeBci.Device.Ports;
using EdgeBci.Transport;

namespace EdgeBci.Device.Hosting;

/// <summary>A place for one host at a time on the device loop. Another thread attaches hosts as they come.</summary>
internal sealed class LinkSlot(Action heard) : ILink
{
    private Duplex? _host;

    public bool TryAttach(Duplex host)
    {
        host.Incoming.Added = heard;
        return Interlocked.CompareExchange(ref _host, host, null) == null;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        Duplex? host = Volatile.Read(ref _host);
        if (host is { Incoming.HasEnded: true })
        {
            Volatile.Write(ref _host, null);
            return -1;
        }

        return host?.Incoming.TryTake(buffer.AsSpan(offset, count)) ?? 0;
    }

    public int Write(byte[] buffer, int offset, int count) =>
        Volatile.Read(ref _host)?.Outgoing.TryAdd(buffer.AsSpan(offset, count)) ?? count;

    public void Detach() => Volatile.Read(ref _host)?.Dispose();
}
