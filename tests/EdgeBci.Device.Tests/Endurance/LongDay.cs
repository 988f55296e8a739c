using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Endurance;

/// <summary>
/// A simulated wearer on a simulated ADS1299 whose clock runs fast, the whole device code, and a host that follows every frame
/// and decision over a lossy link. All that is scored is what reaches the host.
/// </summary>
internal sealed class LongDay
{
    public const int TrialSeconds = RestSeconds + TaskSeconds;

    private const int RestSeconds = 5, TaskSeconds = 5;
    private const int TrialsForEachMishap = 6;

    // The windows of these decisions lie inside the model's interval of 0.5 to 3.5 s.
    private const double FirstScored = 1, LastScored = 3.5;

    private static readonly FaultKind[] OnElectrodes =
        [FaultKind.Rail, FaultKind.Flat, FaultKind.Noise, FaultKind.Spike, FaultKind.Step, FaultKind.Gain, FaultKind.Bridge,
            FaultKind.Muscle];

    private readonly Wearer _wearer;
    private readonly FaultySignal _signal;
    private readonly byte[][] _models;
    private int _model;
    private long _cue;
    private long _scores;
    private long _lastDecision;

    public LongDay(WearerOptions wearer, byte[][] models, IFlightRecorder recorder)
    {
        (_wearer, _models) = (new Wearer(wearer), models);
        _signal = new FaultySignal(_wearer);
        Bench = new Bench(StoredModel.Flash(models[0]), recorder: recorder, clockError: 0.004, signal: _signal, loss: 0.01)
        {
            OnEvent = Hear,
        };
        Connect();
        Assert.Equal(Refusal.None, Bench.Configure(settings =>
            (settings.Pins[0], settings.Pins[1], settings.RecorderMegabytes) = (Bench.FirstPin, Bench.SecondPin, 2)));
        Bench.Ask(PacketType.Arm, 1);
    }

    public Bench Bench { get; }

    /// <summary>How often each kind has struck.</summary>
    public SortedDictionary<string, int> Mishaps { get; } = [];

    /// <summary>Runs so many trials, and gives the share that were right. An undecided one counts as half.</summary>
    /// <param name="seed">Fixes the cues and the mishaps, but not the EEG.</param>
    /// <param name="newModels">Whether there are pushes that succeed, each of which starts the adaptation afresh.</param>
    public double Run(int trials, int seed, bool newModels)
    {
        var random = new Random(seed);
        Queue<(string, Action)> deck = [];
        double right = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            if (trial % TrialsForEachMishap == 0)
            {
                deck = deck.Count > 0 ? deck : new(Deck(random, newModels).OrderBy(_ => random.Next()));
                (string name, Action strike) = deck.Dequeue();
                Mishaps[name] = Mishaps.GetValueOrDefault(name) + 1;
                strike();
            }

            right += Trial(random.Next(2) == 0 ? -1 : 1);
        }

        Assert.Equal(Bench.ChecksumOf(_models[_model]), Bench.Status().ModelChecksum);
        return right / trials;
    }

    private double Trial(int side)
    {
        Pass(RestSeconds);
        (_wearer.Imagery, _cue, _scores) = (side < 0 ? Imagery.Left : Imagery.Right, Bench.Headset.Sampler.Samples, 0);
        Pass(TaskSeconds);
        _wearer.Imagery = Imagery.Rest;
        return (1 + (Math.Sign(_scores) * side)) / 2.0;
    }

    // A host asks for the status every second, so in a day its sequence number wraps.
    private void Pass(int seconds)
    {
        for (long end = Bench.Clock.Microseconds + (seconds * 1_000_000L); Bench.Clock.Microseconds < end;)
        {
            Bench.Status();
            Bench.Run(Math.Min(1, (end - Bench.Clock.Microseconds) / 1e6));
        }
    }

    private (string, Action)[] Deck(Random random, bool newModels) =>
    [
        .. OnElectrodes.Select(kind => (Fault.NameOf(kind), (Action)(() => _signal.Begin(
            new Fault(kind, $"{1 + random.Next(_wearer.Channels.Count)}", random.Next(5), 5 + random.Next(1, 45)))))),
        ("cap off", () => For(3, off => Array.Fill(Bench.Board.Scalp.Ohms, off ? double.PositiveInfinity : 20_000))),
        ("no DRDY", () => For(random.Next(1, 5), cut => Bench.Board.DataReadyCut = cut)),
        ("brown-out", Bench.Board.PowerCycle),
        ("stall", () => Bench.Clock.Delay(random.Next(10_000, 2_000_000))),
        ("deaf host", () => For(8, deaf => Bench.HostReads = !deaf)),
        ("reconnect", Reconnect),
        ("damaged push", () => Assert.Equal(Refusal.ModelInvalid, Bench.Push(_models[_model][..^1]))),
        newModels ? ("push", Push) : ("reconnect", Reconnect),
    ];

    private void For(int seconds, Action<bool> set)
    {
        set(true);
        Bench.Run(seconds);
        set(false);
    }

    private void Push()
    {
        _model = 1 - _model;
        Assert.Equal(Refusal.None, Bench.Push(_models[_model]));
    }

    private void Reconnect()
    {
        Bench.HangUp();
        Bench.Run(1);
        Connect();
    }

    private void Connect() =>
        Assert.Equal(Refusal.None, Bench.Greet().Ask(PacketType.Subscribe, (byte)(Streams.Frames | Streams.Decisions)));

    private void Hear(PacketType type, ByteReader payload)
    {
        long sample = payload.Int64();
        Assert.InRange(sample, 0, Bench.Headset.Sampler.Samples);
        if (type == PacketType.Decision && sample > _lastDecision)
        {
            _lastDecision = sample;
            _scores += (sample - _cue) / _wearer.Rate is >= FirstScored and <= LastScored ? DecisionCodec.Read(payload).Score : 0;
        }
    }
}
