using BenchmarkDotNet.Attributes;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Benchmarks;

/// <summary>The time for one frame of 8 channels at 250 Hz, as the mean over a minute of another day than the model's.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class FrameBenchmarks
{
    private const int Channels = 8;
    private const int Rate = 250;
    private const int Frames = 60 * Rate;

    private static readonly Lazy<Model> DefaultModel = new(Train);

    private readonly int[] _counts = new int[Frames * Channels];
    private readonly Frame _frame = new(Channels);
    private readonly Dictionary<string, CPipeline> _peers =
        Libraries.ToDictionary(name => name, name => new CPipeline(name, Design));
    private readonly Runtime _runtime = Core.Runtime.For(DefaultModel.Value);

    internal static ModelDesign Design => Quantiser.ToDesign(DefaultModel.Value);

    /// <summary>Our plain C, and any library with its interface that EDGEBCI_C_PEER names.</summary>
    public static IEnumerable<string> Libraries =>
        Environment.GetEnvironmentVariable("EDGEBCI_C_PEER") is { Length: > 0 } other
            ? [CPipeline.Plain, other]
            : [CPipeline.Plain];

    /// <summary>Nanoseconds a frame for the runtime and then each peer: the best round, which nothing interrupted.</summary>
    public static (string Name, double Nanoseconds)[] InTurn()
    {
        var self = new FrameBenchmarks();
        self.Prepare();
        double[][] seconds =
            Turns.Seconds(1000, [() => self.Runtime(), .. Libraries.Select(name => (Action)(() => self.Peer(name)))]);
        return [.. Libraries.Prepend(nameof(Runtime)).Zip(seconds, (name, own) => (name, own.Min() * 1e9 / Frames))];
    }

    [GlobalSetup]
    public void Prepare()
    {
        var session = new CuedSession(new WearerOptions { Day = 2 }, Frames / Rate);
        for (int at = 0; session.Next(_frame); at += Channels)
        {
            _frame.Counts.CopyTo(_counts, at);
        }

        // A window without a score costs less, so a runtime that rejected the signal would look fast.
        _frame.Marks = FrameMarks.None;
        if (Math.Min(Runtime(), Runtime()) < 0.95 * Frames / _runtime.Model.HopFrames)
        {
            throw new InvalidOperationException("The runtime scores too few of the benchmark's windows.");
        }
    }

    /// <summary>The default model, with health checks, adaptation and commands. Returns the number of valid scores.</summary>
    [Benchmark(OperationsPerInvoke = Frames)]
    public int Runtime()
    {
        int valid = 0;
        for (int at = 0; at < _counts.Length; at += Channels)
        {
            _counts.AsSpan(at, Channels).CopyTo(_frame.Counts);
            valid += _runtime.Push(_frame) && _runtime.Decision.State == SignalState.Ok ? 1 : 0;
        }

        return valid;
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    [ArgumentsSource(nameof(Libraries))]
    public long Peer(string library) => _peers[library].Run(_counts, Frames);

    private static Model Train()
    {
        var session = new CuedSession(new WearerOptions(), 8 * 60);
        var events = session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name()));
        var calibration = Recording.FromCounts("calibration", session.Rate, session.Channels, session.ReadCounts(), events);
        return ModelFile.From(Trainer.Train([calibration], new TrainingSettings()).Image).Model;
    }
}
