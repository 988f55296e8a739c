using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;
using EdgeBci.Link.Checks;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Link.Tests;

public class CheckTests
{
    private static readonly string[] Sixteen = DefaultMontage.For(16);

    [Fact]
    public void Hil_fails_on_a_device_whose_scores_are_one_bit_out()
    {
        using var device = new RunningDevice(link => new OneBitOut(link));
        using DeviceClient client = device.Connect();
        var model = ModelFile.From(RunningDevice.ModelA);
        var recording =
            Recording.FromCounts("run", 250, model.Channels, new CuedSession(new WearerOptions(), 10).ReadCounts(), []);
        using var hil = new HardwareInTheLoop(client, model, []);
        BenchCase result = hil.Play("run", new Playback(recording, recording.Select(model.Channels)));
        Assert.Equal(2500 / model.Model.HopFrames, result.Decisions);
        Assert.InRange(result.Mismatches, 5, 30);
        Assert.Contains("score 0 on the host and 1 on the device", result.Failure);
    }

    [Theory]
    [InlineData("none", null)]
    [InlineData("known gap", null)]
    [InlineData("lost frame", "has 255 frames")]
    [InlineData("repeated frame", "has 257 frames")]
    [InlineData("flipped bit", "frame 601 is on neither level")]
    [InlineData("glitch", "frame 601 leaves its level")]
    [InlineData("stuck", "has stopped")]
    [InlineData("wrong gain", "50% of its proper height")]
    public void The_square_wave_check_finds_each_kind_of_wrong_frame(string flaw, string? problem)
    {
        const int Height = TestSignal.PeakToPeakCounts;
        List<int?> wave = [.. Enumerable.Range(40, 1500).Select(n => (int?)(n % 128 == 0 ? Height / 2 : n / 128 % 2 * Height))];
        wave = flaw switch
        {
            "known gap" => [.. wave[..590], .. new int?[20], .. wave[610..]],
            "lost frame" => [.. wave[..620], .. wave[621..]],
            "repeated frame" => [.. wave[..620], .. wave[619..]],
            "flipped bit" => [.. wave[..600], 1 << 20, .. wave[601..]],
            "glitch" => [.. wave[..590], .. wave[580..590], Height / 8, .. wave[580..590]],
            "stuck" => [.. wave[..590], .. Enumerable.Repeat(wave[590], 300)],
            "wrong gain" => [.. wave.Select(count => count / 2)],
            _ => wave,
        };
        var check = new SquareWaveCheck(250, slack: 0);
        wave.ForEach(check.Add);
        Assert.Equal(problem == null, check.Wrong == 0);
        Assert.Contains(problem ?? "", check.FirstProblem ?? "");
    }

    [Fact]
    public void A_live_run_passes_on_two_chips_with_a_clock_each_and_gives_the_electrodes_back()
    {
        using DeviceClient client = Simulate(new() { Channels = Sixteen }, new() { ClockError = 0.01, SecondClockError = -0.01 });
        var run = LiveRun.Of(client, 10);
        Assert.All(run.Report.Cases, each => Assert.Null(each.Failure));
        Assert.Equal((18, "no-model"), (run.Report.Cases.Count, client.Status().State));
    }

    [Fact]
    public void A_live_run_fails_on_a_wrong_rate_and_on_a_lossy_link()
    {
        using DeviceClient fast = Simulate(new(), new() { ClockError = 0.2 });
        Assert.Contains(LiveRun.Of(fast, 5).Report.Cases, each => each is { Name: "sample rate", Failure: not null });

        using var device = new RunningDevice(link => new LossyLink(link, 0.1, seed: 3));
        using DeviceClient lossy = device.Connect();
        Assert.Contains("the link lost", LiveRun.Of(lossy, 8).Report.Cases[0].Failure);
    }

    [Fact]
    public void A_check_gives_each_impedance_and_names_the_electrodes_to_reseat()
    {
        using DeviceClient client = Simulate(new(), new());
        Wearer wearer = client.InProcess().Wearer;
        wearer.SetImpedance(1, 2e6);
        wearer.SetImpedance(4, double.PositiveInfinity);
        var check = HeadsetCheck.Of(client);
        Assert.True(check.Passed);
        Assert.Equal(
            ["good", "poor", "good", "good", "off", "good", "good", "good"], check.Electrodes.Select(each => each.Contact));
        Assert.All(
            check.Electrodes.Where(each => each.Contact == "good"),
            each => Assert.InRange(each.Test.Ohms.Value / wearer.ImpedanceOhms(each.Input), 0.8, 1.2));
    }

    [Fact]
    public void A_noisy_amplifier_fails_the_check()
    {
        using DeviceClient client = Simulate(new(), new() { Noise = 20 });
        Assert.False(HeadsetCheck.Of(client).Passed);
    }

    [Fact]
    public void Offset_noise_and_mains_are_measured_apart()
    {
        Frame[] frames = [.. Enumerable.Range(0, 500).Select(_ => new Frame(1))];
        foreach ((int n, Frame frame) in frames.Index())
        {
            frame.Counts[0] = Recording.ToCount(
                -40_000 + (Math.Sqrt(2) * ((10 * double.SinPi(2 * 11.3 * n / 250)) + (200 * double.SinPi(2 * 60.4 * n / 250)))));
        }

        ElectrodeReport report = HeadsetCheck.Measure(0, "C3", null, frames);
        Assert.Equal(-40, report.OffsetMillivolts, 0.01);
        Assert.Equal(10, report.NoiseMicrovolts, 0.1);
        Assert.Equal(200, report.MainsMicrovolts, 2.0);
    }

    private static DeviceClient Simulate(WearerOptions wearer, SimulatedBoardOptions board) =>
        AnyDevice.Connect(
            "sim", new LinkOptions { Simulation = new SimulationOptions { Wearer = wearer, Board = board, Speed = 30 } });

    /// <summary>Flips the lowest bit of the first score in each answer to an injection.</summary>
    private sealed class OneBitOut(ILink inner) : ILink
    {
        public int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public int Write(byte[] buffer, int offset, int count)
        {
            var decoder = new PacketDecoder(Packet.MaxPayload);
            var encoder = new PacketEncoder(Packet.MaxPayload);
            decoder.Feed(buffer, offset + 1, count - 1);
            bool decisions = decoder.PayloadLength > 0 && decoder.PayloadLength % DecisionCodec.Size(new Core.Decision(8)) == 0;
            decoder.Bytes[Packet.HeaderBytes + 10] ^= (byte)(decisions ? 1 : 0);
            encoder.Begin(decoder.Bytes, Packet.HeaderBytes + decoder.PayloadLength);
            encoder.Step(int.MaxValue);
            inner.Write(encoder.Wire, 0, encoder.Length);
            return count;
        }
    }
}
