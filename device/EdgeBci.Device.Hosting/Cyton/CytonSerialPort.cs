using System.IO.Ports;

namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>A Cyton's dongle on a real serial port: 115200 baud, 8N1.</summary>
internal sealed class CytonSerialPort(string name) : ICytonPort
{
    private const int BaudRate = 115_200;
    private const int TimeoutMilliseconds = 1000;

    private SerialPort? _port;

    public void Open() => Guard(() =>
    {
        _port ??= new SerialPort(name, BaudRate)
        {
            ReadTimeout = TimeoutMilliseconds,
            WriteTimeout = TimeoutMilliseconds,
            ReadBufferSize = 1 << 16,
        };
        if (!_port.IsOpen)
        {
            _port.Open();
        }
    });

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            return Port.BytesToRead == 0 ? 0 : Port.Read(buffer, offset, count);
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Fail(error);
        }
    }

    public void Write(string command) => Guard(() => Port.Write(command));

    public void Dispose()
    {
        // Closing a port whose other end has gone can hang.
        if (Interlocked.Exchange(ref _port, null) is { } port)
        {
            Task.WaitAny([Task.Run(port.Dispose)], TimeoutMilliseconds);
        }
    }

    private SerialPort Port => _port ?? throw new IOException("The port is closed.");

    // A missing port is an UnauthorizedAccessException, and one that vanishes an ObjectDisposedException.
    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException or ArgumentException;

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw Fail(error);
        }
    }

    private IOException Fail(Exception error)
    {
        Dispose();
        return new IOException(error.Message, error);
    }
}
