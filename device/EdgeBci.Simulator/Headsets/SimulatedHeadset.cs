using EdgeBci.Device;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Headsets;

/// <summary>The board called <c>sim</c>: a simulated wearer on a simulated ADS1299, read by the real driver.</summary>
internal sealed class SimulatedHeadset : IElectrodeSignal
{
    public const string Name = "sim";

    private const int RestSeconds = 6;
    private const int TaskSeconds = 4;

    private readonly SimulationOptions _options;
    private readonly IElectrodeSignal _signal;
    private readonly VirtualClock _clock;
    private Sampler? _sampler;

    public SimulatedHeadset(SimulationOptions options)
    {
        _options = options;
        _signal = options.Signal ?? new Wearer(options.Wearer);
        _clock = VirtualClock.Paced(options.Speed);
        Board = new SimulatedBoard(this, _clock, options.Board);
    }

    public SimulatedBoard Board { get; }

    /// <summary>Null if another signal is played.</summary>
    public Wearer? Wearer => _signal as Wearer;

    public IReadOnlyList<string> Channels => _signal.Channels;

    public double Rate => _signal.Rate;

    /// <summary>For a wearer whom nobody cues: rest, the left hand, rest, the right hand, and so on.</summary>
    public static void Practise(Wearer wearer, long sample)
    {
        (long round, long second) = Math.DivRem((long)(sample / wearer.Rate), RestSeconds + TaskSeconds);
        wearer.Imagery = second < RestSeconds ? Imagery.Rest : round % 2 == 0 ? Imagery.Left : Imagery.Right;
    }

    /// <summary>Starts the device code. With no store, nothing outlasts the process.</summary>
    public DeviceLoop Boot(StoreFolder? store, ILink[] links, bool hostsTimeOut)
    {
        IStorage storage = store?.Storage ?? new SimulatedFlash();
        var loop = new DeviceLoop(new DeviceParts(Name, [.. Channels], Board.Amplifier, _clock, storage)
        {
            Links = links,
            Stopwatch = new SystemClock(),
            Recorder = store?.Recorder,
            OpenOutput = SimulatedPin.Open,
            HostTimeoutMicroseconds = hostsTimeOut ? (int)(DeviceParts.DefaultHostTimeout * _options.Speed) : 0,
        });
        _sampler = loop.Headset.Sampler;
        return loop;
    }

    bool IElectrodeSignal.Next(Span<double> microvolts)
    {
        if (_signal is Wearer wearer)
        {
            _options.BeforeSample?.Invoke(wearer, _sampler?.Samples ?? 0);
            for (int c = 0; c < microvolts.Length; c++)
            {
                Board.Scalp.Ohms[c] = wearer.ImpedanceOhms(c);
            }
        }

        return _signal.Next(microvolts);
    }
}
