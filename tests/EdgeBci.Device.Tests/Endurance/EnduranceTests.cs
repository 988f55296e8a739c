using System.Reflection;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Link.Capture;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;
using static System.FormattableString;

namespace EdgeBci.Device.Tests.Endurance;

/// <summary>
/// Long runs, with overflow trapped. They are short unless EDGEBCI_ENDURANCE is "full". They run alone, to weigh the heap.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(EnduranceTests))]
public sealed class EnduranceTests(ITestOutputHelper output)
{
    private const int MostGrowthBytes = 64 << 10;

    // A bias that a mishap has left stuck takes a period below this.
    private const double LeastAccuracy = 0.65;

    private static readonly bool Full = Environment.GetEnvironmentVariable("EDGEBCI_ENDURANCE") == "full";

    // A middling user, whose accuracy has room to fall and to rise.
    private static readonly WearerOptions Person = new() { Skill = 0.7 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_day_of_mishaps_ends_as_accurate_as_it_began_in_the_same_memory(int format) =>
        OverflowTrap.Run(Day, format, Full ? 24 : 3, Full ? 360 : 96, (Action<string>)output.WriteLine);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_runtime_decides_as_well_after_its_sample_count_has_passed_32_bits(int format) =>
        OverflowTrap.Run(Months, format, Full ? 0 : (1L << 31) - 500_000, (Action<string>)output.WriteLine);

    [Theory]
    [InlineData(1, 1L << 31)]
    [InlineData(1, 1L << 32)]
    [InlineData(2, 1L << 31)]
    [InlineData(2, 1L << 32)]
    public void Counters_controls_streams_and_the_flight_log_pass_a_limit_of_32_bits(int format, long limit) =>
        OverflowTrap.Run(Cross, format, limit);

    [Fact]
    public void The_trap_catches_an_overflow() =>
        Assert.Throws<OverflowException>(() => OverflowTrap.Run(Cross, 1, long.MaxValue));

    private static void Day(int format, int periods, int trials, Action<string> say)
    {
        using var folder = new TempFolder();
        var recorder = new FlightRecorder(folder.Path);
        var day = new LongDay(Person with { Day = 3 }, [Train(format, day: 1), Train(format, day: 2)], recorder);
        (double[] accuracy, long[] heap) = (new double[periods], new long[periods]);
        for (int period = 0; period < periods; period++)
        {
            // The last period has the first one's cues and mishaps. For two thirds of the day no push refreshes the runtime.
            accuracy[period] = day.Run(trials, seed: period % (periods - 1), newModels: period < periods / 3);
            heap[period] = GC.GetTotalMemory(forceFullCollection: true);
        }

        StatusMessage status = day.Bench.Status();
        recorder.Dispose();
        FlightReplay replay = Replay(folder);
        say(Invariant($"{day.Bench.Clock.Microseconds / 3.6e9:F2} h, {status.Samples} samples, {status.Missed} missed"));
        say($"{day.Bench.Lossy.Spoiled} packets spoiled; mishaps {string.Join(' ', day.Mishaps)}");
        say($"accuracy {string.Join(' ', accuracy.Select(each => Invariant($"{each:F3}")))}\nheap {string.Join(' ', heap)}");

        AssertAsAccurate(accuracy[0], accuracy[^1], trials);
        Assert.All(accuracy, each => Assert.InRange(each, LeastAccuracy, 1));
        Assert.InRange(heap[^1] - heap[1], long.MinValue, MostGrowthBytes);
        Assert.Equal((DeviceState.Running, RecorderState.On, 0), (status.State, status.Recorder, replay.Mismatches));
        Assert.InRange(Directory.GetFiles(folder.Path).Sum(file => new FileInfo(file).Length), 1 << 20, 2 << 20);
        Assert.Empty(day.Bench.Board.Violations);
    }

    // The same ten minutes come round again and again. In full it starts from 0, so that no counter inside escapes.
    private static void Months(int format, long start, Action<string> say)
    {
        var runtime = Runtime.For(ModelFile.From(Train(format, day: 1)).Model);
        var session = new CuedSession(Person with { Day = 3 }, 600);
        List<Frame> lap = [];
        for (var frame = new Frame(8); session.Next(frame); frame = new Frame(8))
        {
            lap.Add(frame);
        }

        int[] cueAt = [.. Enumerable.Repeat(-1, lap.Count)];
        foreach ((int index, PlannedCue cue) in session.Cues.Index())
        {
            Array.Fill(cueAt, index, (int)((cue.Onset + 1) * session.Rate), (int)(2.5 * session.Rate));
        }

        double Lap()
        {
            long[] scores = new long[session.Cues.Count];
            for (int n = 0; n < cueAt.Length; n++)
            {
                if (runtime.Push(lap[n]) && cueAt[n] >= 0)
                {
                    scores[cueAt[n]] += runtime.Decision.Score;
                }
            }

            return session.Cues.Zip(scores, (cue, score) => (cue.Imagery == Imagery.Right) == (score > 0) ? 1 : 0).Average();
        }

        Skip(runtime, start);
        double first = Lap(), last = first;
        while (runtime.Samples < (1L << 31) + lap.Count)
        {
            last = Lap();
        }

        say(Invariant($"{runtime.Samples} samples: first lap {first:F3}, last lap {last:F3}"));
        Assert.InRange(runtime.Decision.Sample, 1L << 31, runtime.Samples);
        AssertAsAccurate(first, last, session.Cues.Count);
    }

    private static void Cross(int format, long limit)
    {
        using var folder = new TempFolder();
        var recorder = new FlightRecorder(folder.Path);
        List<(long Device, long Own)> decisions = [];
        var bench = new Bench(StoredModel.Flash(SampleModel.Image(format: format)), recorder: recorder)
        {
            OnEvent = (_, payload) => decisions.Add((payload.Int64(), DecisionCodec.Read(payload).Sample)),
        };
        bench.Headset.Sampler.Samples = bench.Headset.Sampler.Missed = limit - 500;
        Skip((Runtime)Field(bench.Headset.Classifier, "_runtime").GetValue(bench.Headset.Classifier), limit - 500);
        bench.Greet().Configure(settings => settings.RecorderMegabytes = 2);
        bench.Ask(PacketType.Subscribe, (byte)Streams.Decisions);
        bench.Run(1);
        bench.Clock.Delay(3_000_000);
        bench.Run(1);
        Assert.Equal(Refusal.None, bench.Ask(PacketType.Control, (byte)ControlKind.Freeze, 1, 0, 0, 0));
        bench.Run(2);
        StatusMessage status = bench.Status();
        recorder.Dispose();

        Assert.Equal((SignalState.Ok, true), (status.Decision.State, status.Decision.Frozen));
        Assert.InRange(status.Samples - limit, 1240, 1270);
        Assert.InRange(status.Missed - limit, 245, 255);
        Assert.True(decisions[0].Device < limit && decisions[^1].Device > limit);
        Assert.All(decisions, decision => Assert.Equal(decision.Device, decision.Own));
        Assert.Single(decisions.Zip(decisions.Skip(1), (a, b) => b.Device - a.Device).Distinct());
        FlightReplay replay = Replay(folder);
        Assert.Equal((decisions.Count, 0), (replay.Decisions, replay.Mismatches));
    }

    // The two are separate samples of trials, so they may differ by twice the standard error of their difference.
    private static void AssertAsAccurate(double first, double last, int trials)
    {
        Assert.InRange(first, LeastAccuracy, 1);
        Assert.InRange(last, first - (2 * Math.Sqrt(2 * first * (1 - first) / trials)), 1);
    }

    private static byte[] Train(int format, int day)
    {
        var session = new CuedSession(Person with { Day = day }, 480);
        var recording = Recording.FromCounts("calibration", session.Rate, session.Channels, session.ReadCounts(),
            session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name())));
        return Trainer.Train([recording], new TrainingSettings { Format = format }).Image;
    }

    private static FlightReplay Replay(TempFolder folder) => new FlightReplay("The log").Run(
        new MemoryStream([.. Directory.GetFiles(folder.Path).Order(StringComparer.Ordinal).SelectMany(File.ReadAllBytes)]));

    private static void Skip(Runtime runtime, long samples) => Field(runtime, "_samples").SetValue(runtime, samples);

    private static FieldInfo Field(object owner, string name) =>
        owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic);
}
