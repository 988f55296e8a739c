using System.Globalization;
using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Studies;

namespace EdgeBci.Cli.Tests.Version1;

/// <summary>Every later version reads what version 1 wrote, and decides the same.</summary>
public sealed class Version1Tests(Version1Files files) : IClassFixture<Version1Files>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("csp")]
    [InlineData("tangent")]
    [InlineData("auto")]
    public void A_model_gives_its_decisions_on_the_recording(string method)
    {
        Edgebci.Json("evaluate", files[$"{method}.ebm"], files["recording.bdf"], "--decisions", _folder["now.csv"]);
        string[][] then = Rows(files[$"{method}.csv"]);

        // Later versions may add columns.
        Assert.Equal(then, Rows(_folder["now.csv"]).Select(row => row[..then[0].Length]));
        Assert.Superset(new HashSet<string> { "settling", "ok", "gap" }, then.Select(row => row[2]).ToHashSet());
        Assert.Contains(then, row => row[3] is "left" or "right");
    }

    [Fact]
    public void The_recording_keeps_its_cues_and_its_gap()
    {
        var recording = Recording.Open(files["recording.bdf"]);

        Assert.Equal(["C3", "Cz", "C4", "CPz"], recording.Channels.Select(channel => channel.Name));
        Assert.Equal((250, 9000, true), (recording.Rate, recording.Samples, recording.HasFrameFlags));
        Assert.Equal([new Gap(7500, 250)], recording.Gaps);
        Assert.Equal([2, 2], recording.Cues(ClassMap.Parse("left,right")).CountBy(cue => cue.Label).Select(each => each.Value));
    }

    [Fact]
    public void The_calibration_beside_a_model_still_adapts_it()
    {
        var memory = CalibrationMemory.Read(files["csp.ebm.cal"], ModelFile.Read(files["csp.ebm"]));

        // Its trials are whitened, so a misreading of their layout would not average near the identity.
        var mean = memory.Covariances[0].Aggregate((sum, trial) => sum + trial) / memory.Labels.Count;
        Assert.All(mean.EnumerateIndexed(), cell => Assert.Equal(cell.Item1 == cell.Item2 ? 1 : 0, cell.Item3, 0.35));
        Edgebci.Json("adapt", files["csp.ebm"], files["recording.bdf"], "--method", "tda-f", "-o", _folder["new.ebm"]);
    }

    [Theory]
    [InlineData("normalise")]
    [InlineData("tda-f")]
    public void An_adapted_model_stays_in_format_1(string method)
    {
        Edgebci.Json("adapt", files["csp.ebm"], files["recording.bdf"], "--method", method, "-o", _folder["new.ebm"]);

        Assert.Equal(1, ModelFile.Read(_folder["new.ebm"]).Model.Version);
    }

    [Fact]
    public void The_store_gives_its_settings_and_both_its_models()
    {
        Version1Files.CopyStore(files["store"], _folder["store"]);
        string[] device = ["--device", "sim", "--store", _folder["store"]];
        string Running() => (string)Edgebci.Json(["status", .. device])["model"];
        JsonObject expected = JsonNode.Parse("""
            {"channels": ["C4", null, "C3", "Cz", "FC4", "CP3", "CPz", null], "gain": 12, "pins": [null, 6], "hold": false,
             "pulseMilliseconds": 350, "armAtBoot": true, "falsePerMinute": 0.5, "recorderMegabytes": 3, "warnings": []}
            """).AsObject();

        JsonNode config = Edgebci.Json(["config", .. device]);
        Assert.All(expected, setting => Assert.Equal(setting.Value.ToJsonString(), config[setting.Key].ToJsonString()));
        Assert.Equal(ModelFile.Read(files["csp.ebm"]).Checksum, Running());
        Edgebci.Json(["rollback", .. device]);
        Assert.Equal(ModelFile.Read(files["tangent.ebm"]).Checksum, Running());
    }

    [Fact]
    public void The_flight_log_replays_from_its_snapshot()
    {
        JsonNode replay = Edgebci.Json("replay", files["flight.ebl"]);

        Assert.Equal(0, (int)replay["mismatches"]);
        Assert.InRange((int)replay["decisions"], 20, 30);
    }

    [Fact]
    public void A_device_answers_the_transcripts_requests_alike()
    {
        Bench bench = Transcript.Device();
        var exchanges = Transcript.Read(files["transcript.bin"]).ToList();
        foreach ((Transcript.Message request, Transcript.Message then) in exchanges)
        {
            bench.Send(request.Wire);
            bench.Await(request.Sequence);
            (PacketType type, _, byte[] payload) = bench.Received[^1];

            Assert.Equal(
                (request.Type, then.Type, Lasting(request.Type, then.Payload)),
                (request.Type, type, Lasting(request.Type, payload)));
        }

        long understood = exchanges.Sum(exchange => exchange.Request.Wire.Length + exchange.Reply.Wire.Length);
        Assert.Equal(new FileInfo(files["transcript.bin"]).Length, understood);
    }

    [Fact]
    public void A_host_reads_the_models_decisions_from_the_transcript()
    {
        List<(double Score, string State)> decisions = [];
        foreach (var (_, reply) in Transcript.Read(files["transcript.bin"]).Where(each => each.Request.Type == PacketType.Inject))
        {
            for (ByteReader reader = reply.Reader(); reader.Remaining > 0;)
            {
                Decision decision = DecisionCodec.Read(reader);
                decisions.Add((Math.Round((double)decision.Score / Decision.One, 6), SignalStates.Name(decision.State)));
            }
        }

        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.Equal(
            Rows(files["csp.csv"]).Skip(1).TakeWhile(row => Number(row[0]) * 250 <= Transcript.InjectedFrames)
                .Select(row => (Number(row[1]), row[2])),
            decisions);
        Assert.Contains(decisions, decision => decision.State == "ok");
    }

    [Fact]
    public void The_study_keeps_its_meaning()
    {
        Study study = Study.Read(files["study.json"]);
        StudyPair pair = study.Pairs.Single();

        Assert.Equal(("left=T1,right=T2", "0.5:3.5"), ($"{study.Classes}", $"{study.Interval}"));
        Assert.Equal(["C3", "Cz", "C4"], study.Channels);
        Assert.Equal(("day 1 to day 2", "A"), (pair.Name, pair.Subject));
        Assert.Equal(
            (files["day1.bdf"], files["recording.bdf"], files["eyes-closed.bdf"]),
            (pair.Train.Single(), pair.Test.Single(), pair.Disturbance.Single()));
    }

    [Fact]
    public void The_board_settings_keep_their_meaning()
    {
        BoardProfile board = BoardFile.Read(files["board.json"]);

        Assert.Equal([5, 6, 12, 13, 23, 24, 25, 4], board.Pins);
        Assert.Equal(("pinctrl-rp1", 2, 1), (board.GpioChip, board.BuzzerPwmChannel, board.BuzzerPwmChip));
        Assert.Equal((1, 3_000_000, 2, 3), (board.SpiBus, board.SpiHertz, board.ChipSelect, board.SecondChipSelect));
        Assert.Equal((6, DataRate.Sps500, ReferenceWiring.Srb2), (board.ChannelsPerChip, board.Rate, board.Reference));
        Assert.Equal((BiasDrive.Off, false, true, 2200), (board.Bias, board.LeadOff, board.SharedClock, board.SeriesOhms));
    }

    private static string[][] Rows(string path) => [.. File.ReadLines(path).Select(line => line.Split(','))];

    // All of a reply but the firmware's version and what follows the device's clock.
    private static object Lasting(PacketType request, byte[] payload)
    {
        var reader = new ByteReader(payload, 0, payload.Length);
        return request switch
        {
            PacketType.Hello when Greeting.Read(reader) is var hello =>
                (hello.MaxPayload, hello.MaxModelBytes, hello.Inputs, hello.Rate, hello.Simulated),
            PacketType.Status when StatusMessage.Read(reader) is var status =>
                (status.Conditions & ~Conditions.HasDecision, status.ModelChecksum, status.Adaptation, status.FalseCommandBudget),
            PacketType.Arm or PacketType.Subscribe or PacketType.TestSignal => payload.Length,
            _ => Convert.ToHexString(payload),
        };
    }
}
