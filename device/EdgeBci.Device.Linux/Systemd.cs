using System.Globalization;
using System.Net.Sockets;
using System.Text;

namespace EdgeBci.Device.Linux;

/// <summary>Tells systemd that the device is ready and, for as long as its loop goes round, alive (sd_notify(3)).</summary>
internal sealed class Systemd : IDisposable
{
    private const int PingsPerDeadline = 4;

    private readonly string? _address = Environment.GetEnvironmentVariable("NOTIFY_SOCKET");
    private readonly Timer? _watchdog;
    private long _lastRounds = -1;

    /// <param name="rounds">A number that rises while the loop is alive.</param>
    public Systemd(Func<long> rounds)
    {
        Notify("READY=1");
        if (long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out long deadline)
            && deadline > 0)
        {
            var period = TimeSpan.FromMilliseconds(Math.Clamp(deadline / 1000 / PingsPerDeadline, 1, 60_000));
            _watchdog = new Timer(_ => Ping(rounds()), null, period, period);
        }
    }

    public void Dispose()
    {
        _watchdog?.Dispose();
        Notify("STOPPING=1");
    }

    private void Ping(long rounds)
    {
        if (Interlocked.Exchange(ref _lastRounds, rounds) != rounds)
        {
            Notify("WATCHDOG=1");
        }
    }

    private void Notify(string message)
    {
        if (string.IsNullOrEmpty(_address))
        {
            return;
        }

        try
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
            socket.SendTo(
                Encoding.ASCII.GetBytes(message),
                new UnixDomainSocketEndPoint(_address[0] == '@' ? $"\0{_address[1..]}" : _address));
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            // If systemd is not listening, it is for systemd to act.
        }
    }
}
