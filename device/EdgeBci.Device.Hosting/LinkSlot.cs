using System.Diagnostics;
using EdgeBci.Device.Ports;
using EdgeBci.Transport;

namespace EdgeBci.Device.Hosting;

/// <summary>A place for one host at a time on the device loop. Another thread attaches hosts as they come.</summary>
internal sealed class LinkSlot(Action heard) : ILink
{
    private Tenant? _tenant;

    /// <summary>How long its host has sent nothing. Zero if it has none, or one that keeps its place.</summary>
    public TimeSpan Silence => Volatile.Read(ref _tenant) is { KeepsPlace: false } tenant
        ? Stopwatch.GetElapsedTime(Volatile.Read(ref tenant.LastHeard))
        : TimeSpan.Zero;

    private Duplex? Host => Volatile.Read(ref _tenant)?.Host;

    public bool TryAttach(Duplex host, bool keepsPlace)
    {
        var tenant = new Tenant(host, keepsPlace);
        host.Incoming.Added = () =>
        {
            Volatile.Write(ref tenant.LastHeard, Stopwatch.GetTimestamp());
            heard();
        };
        return Interlocked.CompareExchange(ref _tenant, tenant, null) == null;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        Duplex? host = Host;
        if (host is { Incoming.HasEnded: true })
        {
            Volatile.Write(ref _tenant, null);
            return -1;
        }

        return host?.Incoming.TryTake(buffer.AsSpan(offset, count)) ?? 0;
    }

    public int Write(byte[] buffer, int offset, int count) => Host?.Outgoing.TryAdd(buffer.AsSpan(offset, count)) ?? count;

    /// <summary>The place is free once the loop has seen the host go.</summary>
    public void Detach() => Host?.Dispose();

    private sealed record Tenant(Duplex Host, bool KeepsPlace)
    {
        public long LastHeard = Stopwatch.GetTimestamp();
    }
}
