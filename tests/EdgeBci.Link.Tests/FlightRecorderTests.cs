using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Link.Capture;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using static EdgeBci.Link.Tests.RunningDevice;

namespace EdgeBci.Link.Tests;

public sealed class FlightRecorderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly StoreFolder _store;
    private readonly RunningDevice _device;
    private readonly DeviceClient _client;

    public FlightRecorderTests()
    {
        _store = new StoreFolder(_folder["store"]);
        _device = new RunningDevice(store: _store, speed: 200);
        _client = _device.Connect();
    }

    private string[] Segments => Directory.Exists(_folder["store/flight"])
        ? [.. Directory.GetFiles(_folder["store/flight"]).Order()]
        : [];

    public void Dispose()
    {
        _client.Dispose();
        _device.Dispose();
        _store.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_ring_that_has_wrapped_keeps_its_cap_and_replays_the_decisions_that_the_device_sent()
    {
        _client.Push(ModelA);
        Record(1);
        Eventually(() => Segments is [string oldest, ..] && !oldest.EndsWith("01.ebl", StringComparison.Ordinal));
        Dictionary<long, Decision> sent = [];
        using (DeviceStream stream = _client.Subscribe(Streams.Decisions))
        {
            Action[] controls = [() => _client.Freeze(true), _client.ResetAdaptation, () => _client.Freeze(false)];
            foreach (Action control in controls)
            {
                control();
                RunFor(3);
            }

            Record(0);
            while (stream.Next(TimeSpan.Zero, Cancelled) is DecisionEvent { Decision: var decision })
            {
                sent[decision.Sample] = decision;
            }
        }

        var log = FlightLog.Fetch(_client, _folder["day.bdf"]);
        List<Decision> replayed = [];
        var replay =
            new FlightReplay(log.Path) { OnDecision = decision => replayed.Add(DecisionDifference.Copy(decision)) }.RunFile();
        Decision[] both = [.. replayed.Where(decision => sent.ContainsKey(decision.Sample))];
        Assert.InRange(Segments.Sum(path => new FileInfo(path).Length), 800_000, 1 << 20);
        Assert.Equal(0, replay.Mismatches);
        Assert.InRange(replayed[0].Sample, 1000, long.MaxValue);
        Assert.Contains(both, decision => decision.Frozen);
        Assert.All(both, decision => Assert.Null(DecisionDifference.Of(decision, sent[decision.Sample])));
    }

    [Fact]
    public void The_BDF_holds_the_logs_own_frames_with_its_models_and_controls_as_annotations()
    {
        Record(50);
        _client.Push(SampleModel.Image(["C3", "C4"]));
        RunFor(3);
        _client.Push(ModelA);
        RunFor(3);
        _client.Push(ModelB);
        _client.Freeze(true);
        _client.SetFalseCommandBudget(2);
        RunFor(3);
        _client.ResetAdaptation();
        Record(0);

        var log = FlightLog.Fetch(_client, _folder["day.bdf"]);
        var recording = Recording.Open(_folder["day.bdf"]);
        var playback = new Playback(recording, recording.Select(log.Signal.Model.Channels));
        var replay = new FlightReplay(log.Path);
        replay.OnFrame = frame =>
            Assert.True(frame.Counts.Length == 2 || (playback.Next() && playback.Frame.Counts.SequenceEqual(frame.Counts)));
        replay.RunFile();
        Assert.Equal((0, false), (replay.Mismatches, playback.Next()));
        Assert.Equal(ModelFile.From(ModelA).Checksum, log.Signal.Model.Checksum);
        Assert.Contains(
            recording.Events, each => each.Code.StartsWith($"model {ModelFile.From(ModelB).Checksum}", StringComparison.Ordinal));
        Assert.Contains(recording.Events, each => each.Code == "control reset");
    }

    [Fact]
    public void A_torn_segment_costs_its_last_block_and_a_changed_decision_is_found()
    {
        _client.Push(ModelA);
        Record(1);
        Eventually(() => Segments.Length > 2);
        Record(0);
        long whole = FlightLog.Fetch(_client, _folder["day.bdf"]).Replay.Frames;
        string torn = Segments[^2];
        File.WriteAllBytes(torn, File.ReadAllBytes(torn)[..^10]);
        var log = FlightLog.Fetch(_client, _folder["day.bdf"]);
        Assert.InRange(whole - log.Replay.Frames, 1, 250);
        Assert.Equal(0, log.Replay.Mismatches);

        // One count, in the middle of one block, with the block's CRC made good.
        byte[][] blocks = [.. FlightLogBlocks.Read(new MemoryStream(File.ReadAllBytes(log.Path)))];
        byte[] block = blocks.First(each => each[0] == FlightLogFormat.EntryBlock && each.Length > 2000);
        block[FlightLogFormat.BlockHeaderBytes + 3] ^= 0x20;
        BitConverter.GetBytes(Crc32.Of(block, 0, block.Length - 4)).CopyTo(block, block.Length - 4);
        Assert.NotEqual(0, new FlightReplay("changed").Run(new MemoryStream([.. blocks.SelectMany(each => each)])).Mismatches);
    }

    [Fact]
    public void A_recorder_that_its_disk_has_stopped_starts_again_when_it_is_set_again()
    {
        _client.Push(ModelA);
        Record(50);
        Eventually(() => Segments.Length > 0);
        Record(0);
        FlightLog.Fetch(_client, _folder["day.bdf"]);
        string obstacle = Directory.CreateDirectory(_folder[$"store/flight/{Segments.Length + 1:D9}.ebl"]).FullName;
        Record(50);
        Eventually(() => _client.Status().Raw.Recorder == RecorderState.Stopped);

        RunFor(5);
        Assert.Equal((DeviceState.Running, 0), (_client.Status().Raw.State, _client.Status().Raw.Missed));
        Assert.Equal(0, FlightLog.Fetch(_client, _folder["day.bdf"]).Replay.Mismatches);
        Directory.Delete(obstacle);
        Record(50);
        RunFor(5);
        Assert.Equal(RecorderState.On, _client.Status().Raw.Recorder);
    }

    [Fact]
    public void It_records_nothing_until_it_is_turned_on()
    {
        _client.Push(ModelA);
        RunFor(3);
        Assert.Contains("--recorder", Assert.Throws<DeviceException>(() => FlightLog.Fetch(_client, _folder["day.bdf"])).Message);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    private void Record(int megabytes) => _client.WriteConfig(_client.ReadConfig() with { RecorderMegabytes = megabytes });

    private void RunFor(int seconds)
    {
        long end = _client.Status().Raw.Samples + (seconds * _client.Info.Rate);
        Eventually(() => _client.Status().Raw.Samples >= end);
    }
}
