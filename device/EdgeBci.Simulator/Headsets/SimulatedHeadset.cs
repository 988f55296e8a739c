using EdgeBci.Core;
using EdgeBci.Device;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Faults;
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
    private readonly FaultInjector _faults;
    private readonly Frame _spoiled;
    private Sampler? _sampler;
    private long _conversions;

    /// <exception cref="FormatException">A fault cannot strike this board. The message is for the user.</exception>
    public SimulatedHeadset(SimulationOptions options)
    {
        _options = options;
        _signal = options.Signal ?? new Wearer(options.Wearer);
        _faults = options.Faults.FirstOrDefault(fault => fault.Kind == FaultKind.WrongRate) is { } wrong
            ? throw new FormatException($"Cannot use the fault '{wrong}' on a simulated board. Give it to simulate or hil.")
            : new FaultInjector(options.Faults, Channels, Rate, options.Wearer.Seed);
        _spoiled = new Frame(Channels.Count);
        _clock = VirtualClock.Paced(options.Speed);
        Board = new SimulatedBoard(this, _clock, options.BoardFaults.Aggregate(options.Board, (board, f) => f.Build(board)));
        StrikeBoard();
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
            Serial = store?.Serial ?? $"{Name}-{_options.Wearer.Seed}",
            Links = links,
            Stopwatch = new SystemClock(),
            Recorder = store?.Recorder,
            OpenOutput = pin => SimulatedPin.Open(pin, _options.BoardFaults.Max(fault => fault.Holds(pin))),
            FormatLimit = _options.Format1Only ? 1 : 0,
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

        _conversions++;
        StrikeBoard();
        bool more = _signal.Next(microvolts);
        if (more && _options.Faults.Count > 0)
        {
            Spoil(microvolts);
        }

        return more;
    }

    private void StrikeBoard()
    {
        for (int i = 0; i < _options.BoardFaults.Count; i++)
        {
            _options.BoardFaults[i].Strike(Board, _conversions / Rate);
        }
    }

    // The driver must find each fault for itself, so flags become an open contact or a missed conversion.
    private void Spoil(Span<double> microvolts)
    {
        long wasOff = _spoiled.LeadOff;
        (_spoiled.Railed, _spoiled.LeadOff, _spoiled.Marks) = (0, 0, FrameMarks.None);
        for (int c = 0; c < microvolts.Length; c++)
        {
            _spoiled.Counts[c] = (int)Math.Round(microvolts[c] / Frame.MicrovoltsPerCount);
        }

        _faults.Apply(_spoiled);
        Board.MissesConversion = _spoiled.Marks.HasFlag(FrameMarks.Gap);
        for (int c = 0; c < microvolts.Length; c++)
        {
            microvolts[c] = _spoiled.Counts[c] * Frame.MicrovoltsPerCount;
            if ((((wasOff | _spoiled.LeadOff) >> c) & 1) != 0)
            {
                Board.Scalp.Ohms[c] = ((_spoiled.LeadOff >> c) & 1) != 0 ? double.PositiveInfinity : _options.Board.ContactOhms;
            }
        }
    }
}
