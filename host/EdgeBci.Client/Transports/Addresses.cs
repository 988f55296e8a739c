using EdgeBci.Recordings.Basics;
using EdgeBci.Transport;

namespace EdgeBci.Client.Transports;

/// <summary>Opens the serial port, Unix socket or ssh login that an address names.</summary>
internal static class Addresses
{
    private const int BitsPerSerialByte = 10;

    /// <summary>Null if the address has none of these forms.</summary>
    public static Connection? TryOpen(string address, ConnectionOptions options)
    {
        try
        {
            return address.Split(':', 2) switch
            {
                ["unix", { Length: > 0 } path] => new Connection(address, Duplex.Over(DeviceSocket.Connect(path))),
                ["ssh", _] => SshBridge.Open(address, options),
                _ when IsSocketName(address) => new Connection(address, Duplex.Over(DeviceSocket.Connect(address))),
                _ when IsPortName(address) => Serial(address, options.Baud),
                _ => null,
            };
        }
        catch (IOException error)
        {
            throw new DeviceException(error.Message, error);
        }
    }

    private static bool IsSocketName(string address) => FileKinds.Of(address) == FileKind.Socket
        || (address.EndsWith(".sock", StringComparison.Ordinal) && !address.Contains(':', StringComparison.Ordinal));

    private static bool IsPortName(string address) =>
        address.StartsWith("COM", StringComparison.OrdinalIgnoreCase) || File.Exists(address)
        || (address.Contains('/', StringComparison.Ordinal) && !address.Contains("://", StringComparison.Ordinal));

    private static Connection Serial(string port, int baud) => new(port, SerialLine.Open(port, baud))
    {
        SecondsPerByte = (double)BitsPerSerialByte / baud,
        Advice = () =>
            $"Check that it is on, runs EdgeBci, and listens on this port at {baud} baud. For a Cyton, use cyton:{port}.",
    };
}
