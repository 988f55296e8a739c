using EdgeBci.Client;
using EdgeBci.Client.Transports;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Wording;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Link.Devices;

/// <summary>Connects to whatever an address names, inside this process or outside it.</summary>
internal static class AnyDevice
{
    public const string Forms = "a serial port (/dev/ttyUSB0, COM3), unix:PATH, ssh://user@host, cyton:PORT, sim or sim:FILE";

    private const int MostSimulatedInputs = 16;

    public static DeviceClient Connect(string address, LinkOptions? options = null) =>
        new(Open(address, options ?? new LinkOptions()), options?.Timeout);

    /// <summary>For <c>sim</c> and <c>cyton:</c>, the device itself, and through it the simulated wearer.</summary>
    public static InProcessDevice? InProcess(this DeviceClient client) => client.Device as InProcessDevice;

    private static Connection Open(string address, LinkOptions options)
    {
        try
        {
            return address.Split(':', 2) switch
            {
                ["sim"] => InProcessDevice.Simulate(address, options),
                ["sim", { Length: > 0 } file] => InProcessDevice.Simulate(address, Playing(file, options)),
                ["cyton", { Length: > 0 } port] => InProcessDevice.Cyton(address, port, options),
                _ => Addresses.TryOpen(address, options)
                    ?? throw new InputException($"'{address}' is not a device's address. Give {Forms}."),
            };
        }
        catch (IOException error)
        {
            throw new DeviceException(error.Message, error);
        }
    }

    /// <summary>The files that a device at this address reads.</summary>
    public static IEnumerable<string> Files(string address) =>
        address.Split(':', 2) is ["sim", { Length: > 0 } file] ? Recording.Files(file) : [];

    private static LinkOptions Playing(string file, LinkOptions options)
    {
        var recording = Recording.Open(file);
        int[] channels = recording.Select();
        if (channels.Length > MostSimulatedInputs)
        {
            throw new InputException(
                $"{file} has {channels.Length} channels, and a simulated board has at most {MostSimulatedInputs}.",
                $"Keep fewer with {Operation.Convert.With(Setting.Channels)}, or use {Operation.Hil}.");
        }

        var signal = new PlaybackSignal(new Playback(recording, channels, WearerOptions.DefaultRate), recording.Names(channels));
        return options with { Simulation = options.Simulation with { Signal = signal } };
    }
}
