using System.Text;
using EdgeBci.Client;
using EdgeBci.Client.Transports;
using EdgeBci.Device.Loop;
using EdgeBci.Link.Lsl;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Wording;
using EdgeBci.Simulator.Headsets;

namespace EdgeBci.Link.Devices;

/// <summary>Connects to whatever an address names, inside this process or outside it.</summary>
internal static class AnyDevice
{
    public const string Forms =
        "a serial port (/dev/ttyUSB0, COM3), unix:PATH, ssh://user@host, cyton:PORT, lsl:NAME, sim or sim:FILE";

    public static DeviceClient Connect(string address, LinkOptions? options = null)
    {
        options ??= new LinkOptions();
        var client = new DeviceClient(Open(address, options), options.Timeout);
        try
        {
            if (client.InProcess()?.Source is StreamSource stream)
            {
                Reconcile(client, stream.Layout, options);
            }

            return client;
        }
        catch (DeviceException)
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>For <c>sim</c>, <c>cyton:</c> and <c>lsl:</c>, the device itself, and through it the simulated wearer.</summary>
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
                ["lsl", { Length: > 0 } name] => InProcessDevice.Lsl(address, name, options),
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

    // A stored montage must not silently outlive the stream that it was stored for.
    private static void Reconcile(DeviceClient client, StreamLayout layout, LinkOptions options)
    {
        DeviceConfig config = client.ReadConfig();
        string[] names = [.. layout.Names.Select(name => Encoding.ASCII.GetString(DeviceParts.Ascii(name)))];
        bool differs = config.UsedInputs.Any(input => config.Channels[input] != names[input]);
        List<Problem> warnings = [.. layout.Warnings];
        if (differs && options.Signal.Names != null)
        {
            client.WriteConfig(config with { Channels = names });
        }
        else if (differs == layout.IsLabelled)
        {
            warnings.Add(new Problem(
                differs
                    ? $"The stream calls its channels {string.Join(", ", names)}, but the stored settings, which are used, "
                        + $"call them {string.Join(", ", config.Channels)}."
                    : "The stream does not name its channels.",
                $"Give the true electrodes with {Operation.Config.With(Setting.Channels)}."));
        }

        warnings.ForEach(warning => options.Warn?.Invoke(warning));
    }

    private static LinkOptions Playing(string file, LinkOptions options) =>
        options with { Simulation = options.Simulation with { Signal = PlaybackSignal.Of(Recording.Open(file)) } };
}
