using EdgeBci.Device.Hosting;
using EdgeBci.Transport;

namespace EdgeBci.Device.Linux.Links;

/// <summary>
/// Keeps a serial port attached. A Bluetooth or USB port comes and goes with its peer, so it is opened again when it can be.
/// </summary>
internal sealed class SerialServer : IDisposable
{
    private readonly Timer _reopen;
    private readonly Lock _gate = new();
    private Duplex _line;

    /// <exception cref="IOException">The message names the cause and the fix.</exception>
    public SerialServer(string port, int baud, DeviceRunner runner)
    {
        _line = SerialLine.Open(port, baud);
        runner.TryAttach(_line);
        _reopen = new Timer(_ => Reopen(port, baud, runner), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public void Dispose()
    {
        _reopen.Dispose();
        _line.Dispose();
    }

    private void Reopen(string port, int baud, DeviceRunner runner)
    {
        lock (_gate)
        {
            try
            {
                if (_line.Incoming.HasEnded && !runner.TryAttach(_line = SerialLine.Open(port, baud)))
                {
                    _line.Dispose();
                    runner.DismissSilent();
                }
            }
            catch (IOException)
            {
                // Still away.
            }
        }
    }
}
