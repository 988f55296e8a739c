using System.IO.Ports;

namespace EdgeBci.Transport;

/// <summary>A serial port as a link: 8 data bits, no parity, no flow control.</summary>
internal sealed class SerialLine
{
    public const int DefaultBaud = 115200;

    private const int AttentiveMilliseconds = 300;
    private const int IdlePollMilliseconds = 25;

    private readonly SerialPort _port;

    private SerialLine(SerialPort port) => _port = port;

    /// <exception cref="IOException">The message names the cause and the fix.</exception>
    public static Duplex Open(string name, int baud)
    {
        SerialPort? port = null;
        try
        {
            port = new SerialPort(name, baud) { ReadTimeout = AttentiveMilliseconds };
            port.Open();
            port.DiscardInBuffer();
            return Duplex.Over(new SerialLine(port).Read, (buffer, count) => port.Write(buffer, 0, count), port.Dispose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port?.Dispose();
            throw new IOException($"Cannot open the serial port {name}: {Explain(name, error)}", error);
        }
    }

    // A missing port, a busy one and a forbidden one all throw UnauthorizedAccessException on Unix.
    private static string Explain(string name, Exception error) =>
        (OperatingSystem.IsWindows() ? error is FileNotFoundException or ArgumentException : !File.Exists(name))
            ? "there is no such port. Check the cable or the pairing; 'edgebci devices' lists the ports."
        : error is UnauthorizedAccessException
            ? "it is in use or forbidden. Close any other program that has it; on Linux, join the 'dialout' group."
        : $"{error.Message.TrimEnd('.')}. Check that it is a serial port, and that it has this baud rate.";

    // While a read is pending, SerialPort wakes a thousand times a second on Unix. So a quiet line is only looked at.
    private int Read(byte[] buffer)
    {
        while (true)
        {
            try
            {
                return _port.Read(buffer, 0, buffer.Length);
            }
            catch (TimeoutException)
            {
                while (_port.BytesToRead == 0)
                {
                    Thread.Sleep(IdlePollMilliseconds);
                }
            }
        }
    }
}
