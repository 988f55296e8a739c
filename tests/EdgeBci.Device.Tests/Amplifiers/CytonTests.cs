using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Hosting.Cyton;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Cyton;

namespace EdgeBci.Device.Tests.Amplifiers;

public sealed class CytonFirmware1Tests() : CytonTests(firmware: 1);

public sealed class CytonFirmware2Tests() : CytonTests(firmware: 2);

public sealed class CytonFirmware3Tests() : CytonTests(firmware: 3);

public abstract class CytonTests(int firmware) : IDisposable
{
    // A start waits 150 ms for the dongle, and frames gather meanwhile.
    private const int OnTheirWay = 25;

    private readonly VirtualClock _clock = new();
    private CytonEmulator _board;
    private Port _port;

    public void Dispose()
    {
        _port?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData(24)]
    [InlineData(8)]
    [InlineData(1)]
    public void CountsAreAtTheScaleOfGain24(int gain)
    {
        using CytonAmplifier cyton = Connect();
        cyton.StartOrFail(gain);
        List<Frame> frames = Read(cyton, 600);

        Assert.Equal((8, 250, FrameMarks.Restart), (cyton.Channels, cyton.Rate, frames[0].Marks));
        frames.AssertOnTheClock();
        Assert.Empty(Gaps(frames));
    }

    [Fact]
    public void ALowerGainWidensTheRange()
    {
        using CytonAmplifier cyton = Connect(new RampSignal { OffsetMicrovolts = 300_000 });
        cyton.StartOrFail(24);
        Assert.Equal(0xFF, cyton.NextFrame().Railed);
        cyton.StartOrFail(12);
        Assert.Equal(0, cyton.NextFrame().Railed);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(255, 1)]
    [InlineData(256, 1)]
    [InlineData(515, 1)]
    [InlineData(3, 500_000)]
    [InlineData(256, 16_000)]
    public void LostPacketsBecomeGaps(int lost, int burstMicroseconds)
    {
        using CytonAmplifier cyton = Connect();
        cyton.StartOrFail();
        _board.BurstMicroseconds = burstMicroseconds;
        _board.Radio = (n, packet) => n >= 400 && n < 400 + lost ? [] : packet;
        List<Frame> frames = Read(cyton, 1500);

        frames.AssertOnTheClock();
        Assert.InRange(Gaps(frames).Count(), lost, lost + 1);
    }

    [Fact]
    public void DamagedRepeatedAndPartialPacketsNeverGiveWrongCounts()
    {
        using CytonAmplifier cyton = Connect();
        cyton.StartOrFail();
        var random = new Random(1);
        _board.BurstMicroseconds = 16_000;
        _board.Radio = (n, packet) => n < 10 ? packet : random.Next(200) switch
        {
            0 => [.. packet[..10], .. packet[15..]],
            1 => [.. packet, .. packet],
            2 => [0xA0, 0xC0, 0xA0, .. packet],
            3 => [0xA0, (byte)(packet[1] + 100), .. packet[2..]],
            4 => [],
            _ => packet,
        };
        List<Frame> frames = Read(cyton, 15_000);

        frames.AssertOnTheClock();
        Assert.InRange(Gaps(frames).Count(), 150, 600);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.02)]
    public void BurstsDriftAndAStalledReaderAreNotLoss(double clockError)
    {
        using CytonAmplifier cyton = Connect(options: SimulatedBoardOptions.Ideal with { ClockError = clockError });
        cyton.StartOrFail();
        _board.BurstMicroseconds = 500_000;
        List<Frame> frames = cyton.Read(30_000);
        _clock.Delay(3_000_000);
        frames.AddRange(cyton.Read(2000));

        Assert.All(frames.Skip(1), frame => Assert.Equal(FrameMarks.None, frame.Marks));
    }

    [Fact]
    public void ABoardAtTwiceItsRateIsFlagged()
    {
        using CytonAmplifier cyton = Connect(options: SimulatedBoardOptions.Ideal with { ClockError = 1 });
        cyton.StartOrFail();
        Assert.Equal(FrameMarks.WrongRate, cyton.Read(1500)[^1].Marks);
    }

    [Fact]
    public void ADaisyFrameIsAnEvenPacketAndTheNextAndNeedsBoth()
    {
        using CytonAmplifier cyton = Connect(new RampSignal(16));
        cyton.StartOrFail();
        _board.Radio = (n, packet) => n is 20 or 41 or 61 or 62 ? [] : packet;
        List<Frame> frames = Read(cyton, 300);

        Assert.Equal((16, 125), (cyton.Channels, cyton.Rate));
        Assert.Equal([9, 19, 29, 30], Gaps(frames));
        int Mean(int sample, int channel) => (RampSignal.Counts(sample, channel) + RampSignal.Counts(sample - 1, channel)) / 2;
        Assert.Equal(Enumerable.Range(0, 16).Select(c => Mean(c < 8 ? 601 : 600, c)), frames[299].Counts);
    }

    [Fact]
    public void ADaisyCanBeLeftOutButNotMadeUp()
    {
        using CytonAmplifier eight = Connect(new RampSignal(16), channels: 8);
        eight.StartOrFail();
        Read(eight, 20).AssertOnTheClock();

        using CytonAmplifier sixteen = Connect(channels: 16);
        Assert.False(sixteen.Start(24, AmplifierInput.Electrodes, -1));
        Assert.Equal(AmplifierFault.NoDaisy, sixteen.Fault);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void TheCheckMeasuresImpedanceThroughLossAndTurnsTheCurrentOff(int channels)
    {
        using CytonAmplifier cyton = Connect(new RampSignal(channels), new SimulatedBoardOptions());
        AmplifierCheckTests.Impedances.CopyTo(_board.Scalp.Ohms, channels - 8);
        _board.Radio = (n, packet) => n % 97 == 50 ? [] : packet;
        AmplifierCheck check = cyton.Check();

        Assert.True(check.Passed);
        Assert.All(check.Ohms, (ohms, c) => Assert.InRange(ohms / _board.Scalp.Ohms[c], 0.96, 1.04));
        cyton.StartOrFail();
        int[] counts = [.. cyton.Read(8).Select(frame => frame.Counts[^1])];
        Assert.InRange(counts.Max() - counts.Min(), 0, 10_000);
    }

    [Fact]
    public void EachWayOfLosingTheBoardHasItsFaultAndAStartRecovers()
    {
        using CytonAmplifier cyton = Connect();
        cyton.StartOrFail();
        _board.IsSwitchedOn = false;
        Assert.Null(cyton.Read(OnTheirWay + 1)[^1]);
        Assert.Equal(AmplifierFault.NoData, cyton.Fault);

        // The first dongles say nothing of their own.
        Assert.Equal(firmware == 1 ? AmplifierFault.NoDongle : AmplifierFault.CytonOff, Restart(cyton));

        _port.Mute = true;
        Assert.Equal(AmplifierFault.NoDongle, Restart(cyton));
        _port.Unplugged = true;
        Assert.Equal(AmplifierFault.BusFailed, Restart(cyton));
        (_port.Mute, _port.Unplugged, _board.IsSwitchedOn) = (false, false, true);
        Assert.Equal(AmplifierFault.None, Restart(cyton));
        Assert.Equal(FrameMarks.Restart, cyton.NextFrame().Marks);

        _port.Unplugged = true;
        Assert.Null(cyton.Read(OnTheirWay + 1)[^1]);
        Assert.Equal(AmplifierFault.BusFailed, cyton.Fault);
    }

    [Fact]
    public void AGainThatIsNotConfirmedIsAFault()
    {
        using CytonAmplifier cyton = Connect();
        _port.Mute = true;
        Assert.False(cyton.Start(8, AmplifierInput.Electrodes, -1));
        Assert.Equal(AmplifierFault.SettingsLost, cyton.Fault);
    }

    [Fact]
    public void ABoardThatWasLeftStreamingIsTakenOverAndLeftQuiet()
    {
        Connect().StartOrFail(2);
        _clock.Delay(300_000);
        using (var cyton = CytonAmplifier.Connect(_port, _clock))
        {
            cyton.StartOrFail();
            List<Frame> frames = Read(cyton, 2);
            Assert.Equal(RampSignal.Counts(1, 0) - RampSignal.Counts(0, 0), frames[1].Counts[0] - frames[0].Counts[0]);
        }

        Assert.False(_board.IsStreaming);
    }

    [Fact]
    public void AStopIsHeardHoweverSoonItFollowsAStart()
    {
        using CytonAmplifier cyton = Connect();
        for (int milliseconds = 0; milliseconds < 150; milliseconds += 5)
        {
            cyton.StartOrFail();
            _clock.Delay(1000 * milliseconds);
            cyton.Stop();
            _clock.Delay(200_000);
            Assert.Equal((0, false), (_board.Read(new byte[1]), _board.IsStreaming));
        }
    }

    [Theory]
    [InlineData("s")]
    [InlineData("v")]
    public void AStopOrAResetThatIsLostIsSentAgain(string command)
    {
        Connect().StartOrFail(2);
        _port.LosesNext = command;
        using var cyton = CytonAmplifier.Connect(_port, _clock);
        Assert.Equal((AmplifierFault.None, null), (cyton.Fault, _port.LosesNext));

        cyton.StartOrFail();
        _port.LosesNext = "s";
        cyton.Stop();
        Assert.False(_board.IsStreaming);
    }

    [Fact]
    public void AnUnusedChannelIsPoweredDown()
    {
        using CytonAmplifier cyton = Connect(new RampSignal { OffsetMicrovolts = 1000 });
        Assert.True(cyton.Start(12, AmplifierInput.Electrodes, 0b0111_1101));
        Assert.Equal([1, 7], cyton.NextFrame().Counts.Index().Where(each => each.Item == 0).Select(each => each.Index));
    }

    [Fact]
    public void TheCurrentFlowsAgainAtASecondStart()
    {
        using CytonAmplifier cyton = Connect(options: new SimulatedBoardOptions { ContactOhms = 100_000 });
        cyton.StartOrFail(input: AmplifierInput.Impedance);
        cyton.StartOrFail(input: AmplifierInput.Impedance);
        int[] counts = [.. cyton.Read(8).Select(frame => frame.Counts[0])];

        // 6 nA through 100 kilohms is 1.2 mV from peak to peak, or 54,000 counts.
        Assert.InRange(counts.Max() - counts.Min(), 45_000, 70_000);
    }

    [Fact]
    public void AMissingSerialPortIsAFault()
    {
        using var folder = new TempFolder();
        using var cyton = CytonAmplifier.Connect(new CytonSerialPort(folder["ttyUSB0"]), _clock);
        Assert.Equal(AmplifierFault.BusFailed, cyton.Fault);
    }

    private static AmplifierFault Restart(CytonAmplifier cyton)
    {
        cyton.Start(24, AmplifierInput.Electrodes, -1);
        return cyton.Fault;
    }

    private static IEnumerable<int> Gaps(List<Frame> frames) => Enumerable.Range(0, frames.Count).Where(n => frames[n].IsGap());

    // Waits out silences, and undoes the board's sign: it reads reference minus electrode.
    private static List<Frame> Read(CytonAmplifier cyton, int count)
    {
        List<Frame> frames = [];
        for (int polls = 0; frames.Count < count; polls++, cyton.Wait(10_000))
        {
            Assert.True(polls < 10 * count + 1000, "The frames stopped.");
            var frame = new Frame(cyton.Channels);
            if (cyton.TryRead(frame))
            {
                frame.Counts.Select(counts => -counts).ToArray().CopyTo(frame.Counts, 0);
                frames.Add(frame);
            }
        }

        return frames;
    }

    private CytonAmplifier Connect(RampSignal signal = null, SimulatedBoardOptions options = null, int? channels = null)
    {
        _board = new CytonEmulator(signal ?? new RampSignal(), _clock, options ?? SimulatedBoardOptions.Ideal, firmware);
        _port = new Port(_board);
        return CytonAmplifier.Connect(_port, _clock, channels);
    }

    private sealed class Port(CytonEmulator board) : ICytonPort
    {
        public bool Mute { get; set; }

        public bool Unplugged { get; set; }

        public string LosesNext { get; set; }

        public void Open() => Write("");

        // A terminal driver hands over 4 KiB at most.
        public int Read(byte[] buffer, int offset, int count) =>
            Unplugged ? throw new IOException() : Mute ? 0 : board.Read(buffer.AsSpan(offset, Math.Min(count, 4096)));

        public void Write(string command)
        {
            if (Unplugged)
            {
                throw new IOException();
            }

            if (command == LosesNext)
            {
                LosesNext = null;
            }
            else if (command != "")
            {
                board.Write(command);
            }
        }

        public void Dispose()
        {
        }
    }
}
