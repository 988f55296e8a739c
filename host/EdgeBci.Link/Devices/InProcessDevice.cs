using System.Security.Cryptography;
using System.Text;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Device;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Hosting.Cyton;
using EdgeBci.Device.Loop;
using EdgeBci.Link.Lsl;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Transport;

namespace EdgeBci.Link.Devices;

/// <summary>The device code on a thread of this process, fed by the simulator, a Cyton or an LSL stream.</summary>
internal sealed class InProcessDevice : IDisposable
{
    // Enough that a host which is busy for many seconds loses nothing.
    private const int QueueBytes = 4 << 20;

    private readonly DeviceRunner _runner = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly StoreFolder? _store;
    private Thread? _thread;
    private SimulatedHeadset? _simulation;

    private InProcessDevice(string? store) => _store = store == null ? null : new StoreFolder(store);

    /// <summary>The simulated person, if there is one. Any thread may tell them what to imagine.</summary>
    public Wearer? Wearer => _simulation?.Wearer;

    public SimulatedBoard? Board => _simulation?.Board;

    /// <summary>The Cyton or the LSL stream, which ends with the device.</summary>
    public IDisposable? Source { get; private init; }

    /// <summary>Whether what is pushed to it is forgotten when this process ends.</summary>
    public bool IsVolatile => _store == null;

    public static Connection Simulate(string address, LinkOptions options)
    {
        var headset = new SimulatedHeadset(options.Simulation);
        var device = new InProcessDevice(options.Store) { _simulation = headset };
        DeviceLoop loop = headset.Boot(device._store, device._runner.Links, hostsTimeOut: false);
        return device.Start(address, loop) with { Speed = options.Simulation.Speed };
    }

    public static Connection Cyton(string address, string port, LinkOptions options)
    {
        var clock = new SystemClock();
        var cyton = CytonAmplifier.Connect(new CytonSerialPort(port), clock);
        try
        {
            if (cyton.Fault != AmplifierFault.None)
            {
                throw new IOException($"Cannot reach a Cyton on {port}. {AmplifierFaults.Remedy(cyton.Fault)}");
            }

            string store = options.Store ?? UsualStore($"cyton-{cyton.Channels}");
            return Around(cyton, address, "cyton", DefaultMontage.For(cyton.Channels), store, clock);
        }
        catch (IOException)
        {
            cyton.Dispose();
            throw;
        }
    }

    public static Connection Lsl(string address, string name, LinkOptions options)
    {
        var stream = new StreamSource(name, options.Signal, options.Timeout);
        try
        {
            // A stream's name may hold anything, so only its digest is fit for a folder.
            string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 6);
            string store = options.Store ?? UsualStore($"lsl-{digest}");
            return Around(stream, address, "lsl", stream.Layout.Names, store, new SystemClock()) with { Clock = stream.Times };
        }
        catch (IOException)
        {
            stream.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread?.Join();
        Source?.Dispose();
        _store?.Dispose();
        _runner.Dispose();
        _stop.Dispose();
    }

    private static Connection Around<T>(T source, string address, string board, string[] montage, string store, SystemClock clock)
        where T : IFrameSource, IDisposable
    {
        var device = new InProcessDevice(store) { Source = source };
        var parts = new DeviceParts(board, montage, source, clock, device._store!.Storage)
        {
            Serial = device._store.Serial,
            Links = device._runner.Links,
            Recorder = device._store.Recorder,
            HostTimeoutMicroseconds = 0,
        };
        return device.Start(address, new DeviceLoop(parts));
    }

    // A Cyton or a stream stores nothing itself, so this computer stands in for its flash.
    private static string UsualStore(string name) => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "edgebci",
        name);

    // Whoever gets the connection disposes of the device.
    private Connection Start(string address, DeviceLoop loop)
    {
        (Duplex near, Duplex far) = Duplex.Pair(QueueBytes);
        _runner.TryAttach(far);
        _thread = new Thread(() => _runner.Run(loop, _stop.Token)) { Name = "device", IsBackground = true };
        _thread.Start();

        // Starting a Cyton again after a fault holds the loop up for several seconds.
        var patience = TimeSpan.FromSeconds(30);
        return new Connection(address, near) { Device = this, GreetingTimeout = patience, Timeout = patience };
    }
}
