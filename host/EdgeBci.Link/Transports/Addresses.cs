using EdgeBci.Device.Hosting.Links;
using EdgeBci.Link.Client;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Link.Transports;

/// <summary>Opens what a <c>--device</c> address names.</summary>
internal static class Addresses
{
    public const string Forms = "a serial port (/dev/ttyUSB0, COM3), unix:PATH, ssh://user@host, cyton:PORT, sim or sim:FILE";

    private const int MostSimulatedInputs = 16;
    private const int BitsPerSerialByte = 10;

    public static Connection Open(string address, LinkOptions options)
    {
        try
        {
            return address.Split(':', 2) switch
            {
                ["sim"] => InProcessDevice.Simulate(address, options),
                ["sim", { Length: > 0 } file] => InProcessDevice.Simulate(address, Playing(file, options)),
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

    private static LinkOptions Playing(string file, LinkOptions options)
    {
        var recording = Recording.Open(file);
        int[] channels = recording.Select();
        if (channels.Length > MostSimulatedInputs)
        {
            throw new InputException(
                $"{file} has {channels.Length} channels, and a simulated board has at most {MostSimulatedInputs}. "
                + "Keep fewer with 'edgebci convert --channels', or use 'edgebci hil'.");
        }

        var signal = new PlaybackSignal(new Playback(recording, channels, WearerOptions.DefaultRate), recording.Names(channels));
        return options with { Simulation = options.Simulation with { Signal = signal } };
    }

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
