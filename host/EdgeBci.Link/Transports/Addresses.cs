using EdgeBci.Device.Hosting;
using EdgeBci.Recordings;

namespace EdgeBci.Link;

/// <summary>Opens what a <c>--device</c> address names.</summary>
internal static class Addresses
{
    public const string Forms = "a serial port (/dev/ttyUSB0, COM3), unix:PATH, ssh://user@host, cyton:PORT or sim";

    private const int BitsPerSerialByte = 10;

    public static Connection Open(string address, LinkOptions options)
    {
        try
        {
            return address.Split(':', 2) switch
            {
                ["sim"] => InProcessDevice.Simulate(address, options),
                ["unix", { Length: > 0 } path] => new Connection(address, Duplex.Over(DeviceSocket.Connect(path))),
                ["ssh", _] => SshBridge.Open(address, options),
                ["cyton", { Length: > 0 } port] => InProcessDevice.Cyton(address, port, options),
                _ when IsPortName(address) => Serial(address, options.Baud),
                _ => throw new InputException($"'{address}' is not a device's address. Give {Forms}."),
            };
        }
        catch (IOException error)
        {
            throw new DeviceException(error.Message, error);
        }
    }

    private static bool IsPortName(string address) =>
        address.StartsWith("COM", StringComparison.OrdinalIgnoreCase) || File.Exists(address)
        || (address.Contains('/', StringComparison.Ordinal) && !address.Contains("://", StringComparison.Ordinal));

    private static Connection Serial(string port, int baud) => new(port, SerialLine.Open(port, baud))
    {
        SecondsPerByte = (double)BitsPerSerialByte / baud,
        Advice = () => $"Check that it is on, runs EdgeBci, and listens on this port at {baud} baud. For a Cyton, use cyton:{port}.",
    };
}
