using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Format2;
using EdgeBci.Core.Image;
using EdgeBci.Core.Kernels;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Playing;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>The simulated ADS1299 through the C library and the real loop. They set the whole process's kernels.</summary>
[CollectionDefinition(nameof(RingHeadset), DisableParallelization = true)]
[Collection(nameof(RingHeadset))]
public class RingHeadsetTests
{
    private static readonly string[] Montage = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"];

    [Fact]
    public void ARealRecordingGivesTheHostsDecisions()
    {
        static Recording Run(int run) => Recording.Open(Needs.Data($"physionet/S042/S042R{run:00}.edf"));
        Recording first = Run(4), second = Run(8), third = Run(12);
        var settings = new TrainingSettings { Classes = ClassMap.Parse("left=T1,right=T2"), Channels = Montage, Rate = 250 };
        byte[] image = Trainer.Train([first, second], settings).Image;
        var playback = new Playback(third, third.Select(Montage), 250);
        List<int[]> frames = [];
        while (playback.Next())
        {
            frames.Add([.. playback.Frame.Counts]);
        }

        using var device = new RingHeadset(new Counts(Montage, frames), image, SimulatedBoardOptions.Ideal);
        List<SignalState> states = [];
        device.Run(third.Seconds + 1, decision => states.Add(decision.State));

        Assert.Equal(OnTheHost(image, frames), device.Decisions);
        Assert.InRange(states.Count(state => state == SignalState.Ok), 400, 530);
        Assert.True(device.Library.Calls > 15 * states.Count);
        Assert.Empty(device.Board.Violations);
    }

    [Theory]
    [InlineData(1, "FC3 FC4 C3 Cz C4 CP3 CPz CP4", 8)]
    [InlineData(2, "CP4 C3 Cz C4 FC3", 8)]
    [InlineData(2, "FC3 FC4 C3 Cz C4 CP3", 6)]
    [InlineData(2, "FC3 FC4 C3 Cz", 4)]
    public void OtherFormatsMontagesAndChipsGiveTheHostsDecisions(int format, string model, int inputs)
    {
        string[] channels = model.Split(' ');
        byte[] image = SampleModel.Image(channels, format: format);
        List<int[]> frames = Frames(20);
        using var device = new RingHeadset(new Counts(Montage[..inputs], frames), image, SimulatedBoardOptions.Ideal);
        device.Run(21);

        Assert.Equal(
            OnTheHost(image, [.. frames.Select(row => channels.Select(name => row[Array.IndexOf(Montage, name)]).ToArray())]),
            device.Decisions);
    }

    // The stalls begin at every part of a hop. One of over a second overflows the ring.
    [Theory]
    [InlineData(500, 0)]
    [InlineData(750, 0)]
    [InlineData(1100, 0)]
    [InlineData(3000, 0)]
    [InlineData(3000, -0.02)]
    public void AStallLosesNoFrameOrIsACountedGap(int milliseconds, double clockError)
    {
        List<int[]> frames = Frames(100);
        using var device = new RingHeadset(
            new Counts(Montage, frames), DefaultModel.Image, SimulatedBoardOptions.Ideal with { ClockError = clockError });
        HashSet<long> lost = [];
        for (int stall = 0; stall < 16; stall++)
        {
            device.Run(2 + (0.017 * stall));
            (long taken, long missed) = (device.Headset.Sampler.Samples, device.Headset.Sampler.Missed);
            device.Delay(1000 * milliseconds);
            long converted = device.Board.Chips[0].Conversions;
            device.Run(0.6);
            Assert.Equal(milliseconds > 1000 ? converted - taken : 0, device.Headset.Sampler.Missed - missed);
            lost.UnionWith(Enumerable.Range((int)taken, (int)(device.Headset.Sampler.Missed - missed)).Select(n => (long)n));
        }

        Assert.InRange(device.Decisions.Count, 180, 400);
        Assert.Equal(OnTheHost(DefaultModel.Image, frames, lost).Take(device.Decisions.Count), device.Decisions);
    }

    [Fact]
    public void InterruptsThatDoNotRunAreACountedGap()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(10), DefaultModel.Image);
        device.Run(3);
        device.Masked = true;
        device.Delay(100_000);
        device.Masked = false;
        device.Run(3);

        Assert.InRange(device.Headset.Sampler.Missed, 24, 27);
        Assert.InRange(device.Board.Chips[0].Conversions - device.Headset.Sampler.Samples, 0, 66);
    }

    [Fact]
    public void AnAskBeginsAfterTheFramesThatWaitedInTheRing()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(10), DefaultModel.Image);
        device.Run(4.25);
        long converted = device.Board.Chips[0].Conversions, began = 0;
        Assert.InRange(converted - device.Headset.Sampler.Samples, 20, 63);

        Assert.True(device.Headset.Asks.Open(AskValue.Of(4000, 0), device.Microseconds));
        device.Run(0.6, decision => began = decision.Sample - decision.AskFrames);

        Assert.Equal(converted, began);
    }

    [Fact]
    public void AHostIsToldOfFormat2AndCanPushAndStream()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(20), SampleModel.Image());
        byte[] hello = device.Request(PacketType.Hello, 1, 0, 2), image = DefaultModel.Image;
        device.Request(PacketType.BeginUpload, BitConverter.GetBytes(image.Length));
        foreach ((int index, byte[] chunk) in image.Chunk(400).Index())
        {
            device.Request(PacketType.Upload, [.. BitConverter.GetBytes(400 * index), .. chunk]);
        }

        device.Request(PacketType.Install);
        device.Run(1.1);
        device.Request(PacketType.Subscribe, (byte)(Streams.Frames | Streams.Decisions));
        device.Run(5);

        Assert.Equal(2, Greeting.Read(new ByteReader(hello, 0, hello.Length)).NewestFormat);
        Assert.Equal((2, 0), (device.Headset.Classifier.Latest.Format, device.Headset.Sampler.Missed));
        Assert.InRange(device.Packets.Count(packet => packet.Type == PacketType.Decision), 19, 21);
        Assert.InRange(device.Packets.Count(packet => packet.Type == PacketType.Frames), 100, 160);
    }

    [Fact]
    public void ASilentOrGarbledChipIsAFaultThatClearsWhenItIsMended()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(30), DefaultModel.Image);
        DeviceState After(double seconds)
        {
            device.Run(seconds);
            return device.Headset.State;
        }

        Assert.Equal(DeviceState.Running, After(2));
        device.Board.DataReadyCut = true;
        Assert.Equal(DeviceState.NoData, After(0.6));
        device.Board.DataReadyCut = false;
        Assert.Equal(DeviceState.Running, After(0.1));
        device.Board.Chips[0].ReadsContinuously = false;
        Assert.Equal((DeviceState.Running, true), (After(1), device.Board.Chips[0].ReadsContinuously));
        device.Board.Chips[0].StuckOutput = 0xFF;
        Assert.Equal((DeviceState.NoAmplifier, AmplifierFault.BadData), (After(1.2), device.Headset.Sampler.Fault));
        device.Board.Chips[0].StuckOutput = null;
        Assert.Equal(DeviceState.Running, After(5));
    }

    [Fact]
    public void TheSelfTestPassesThroughTheRing()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(10), DefaultModel.Image);
        AmplifierCheck check = device.Headset.Sampler.Lend();
        while (!check.Step())
        {
            device.Headset.Parts.Amplifier.Wait(100_000);
        }

        Assert.All(check.TestSignalPermille, permille => Assert.InRange(permille, 980, 1020));
        Assert.All(check.Ohms, ohms => Assert.InRange(ohms, 10_000, 30_000));
        Assert.Empty(device.Board.Violations);
    }

    [Fact]
    public void AModelHeavierThanThoseCountedIsRefused()
    {
        using var device = new RingHeadset(DefaultModel.NextDay(1), SampleModel.Image(rate: 500, format: 2));

        Assert.Equal(Refusal.ModelTooHeavy, device.Headset.Classifier.Problem);
    }

    private static List<int[]> Frames(double seconds)
    {
        int[][] counts = new CuedSession(new WearerOptions { Day = 2, Channels = Montage }, seconds).ReadCounts();
        return [.. Enumerable.Range(0, counts[0].Length).Select(n => Array.ConvertAll(counts, channel => channel[n]))];
    }

    // Frame by frame, on the portable kernels.
    private static List<string> OnTheHost(byte[] image, List<int[]> frames, HashSet<long> lost = null)
    {
        Model model = ModelImage.Load(image, 0, image.Length, out _);
        (model as Format2Model)?.Kernels = new PortableKernels();
        var runtime = Runtime.For(model);
        var frame = new Frame(model.ChannelCount);
        List<string> decisions = [];
        foreach ((int n, int[] counts) in frames.Index())
        {
            counts.CopyTo(frame.Counts, 0);
            frame.Marks = n == 0 ? FrameMarks.Restart : lost?.Contains(n) == true ? FrameMarks.Gap : FrameMarks.None;
            if (runtime.Push(frame))
            {
                decisions.Add(RingHeadset.Text(runtime.Decision));
            }
        }

        return decisions;
    }

    private sealed class Counts(string[] channels, List<int[]> frames) : IElectrodeSignal
    {
        private int _next;

        public IReadOnlyList<string> Channels => channels;

        public double Rate => 250;

        public bool Next(Span<double> microvolts)
        {
            for (int c = 0; c < channels.Length && _next < frames.Count; c++)
            {
                microvolts[c] = frames[_next][c] * Frame.MicrovoltsPerCount;
            }

            return _next++ < frames.Count;
        }
    }
}
