using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Amplifiers;

public class Ads1299DriverTests
{
    private readonly VirtualClock _clock = new();

    [Theory]
    [InlineData(4, 250, 24)]
    [InlineData(6, 500, 12)]
    [InlineData(8, 250, 24)]
    [InlineData(8, 1000, 1)]
    [InlineData(8, 250, 6)]
    [InlineData(16, 250, 8)]
    public void CountsAreTheElectrodeVoltagesAtTheScaleOfGain24(int channels, int rate, int gain)
    {
        SimulatedBoard board = Board(new RampSignal(channels, rate));
        board.Amplifier.StartOrFail(gain);
        List<Frame> frames = board.Amplifier.Read(600);

        frames.AssertOnTheClock();
        Assert.Equal(FrameMarks.Restart, frames[0].Marks);
        Assert.All(frames.Skip(1), frame => Assert.Equal((FrameMarks.None, 0, 0), (frame.Marks, frame.Railed, frame.LeadOff)));
        Assert.Empty(board.Violations);
    }

    [Fact]
    public void TheRegistersAreThoseOfTheDataSheet()
    {
        SimulatedBoard board = Board();
        Assert.True(board.Amplifier.Start(12, AmplifierInput.Electrodes, 0x7F));

        byte[] registers = [.. Enumerable.Range(0, ChipRegisters.Count).Select(address => board.Chips[0].Registers[address])];
        Assert.Equal("3E96C0EC00" + "5050505050505081" + "7F7F7F00000000" + "0F200002", Convert.ToHexString(registers));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, -1)]
    [InlineData(2, 1)]
    public void EachReferenceWiringGivesSignalAndLeadOff(int wiring, int sign)
    {
        SimulatedBoard board = Board(options: SimulatedBoardOptions.Ideal with { Reference = (ReferenceWiring)wiring });
        board.Scalp.Ohms[2] = board.Scalp.Ohms[7] = double.PositiveInfinity;
        board.Amplifier.StartOrFail();
        Frame frame = board.Amplifier.Read(3)[2];

        Assert.Equal((sign * RampSignal.Counts(2, 0), 0x84, 0x84), (frame.Counts[0], frame.LeadOff, frame.Railed));
        board.Scalp.Ohms[2] = board.Scalp.Ohms[7] = 0;
        Assert.Equal(0, board.Amplifier.NextFrame().LeadOff);
        Assert.Empty(board.Violations);
    }

    [Theory]
    [InlineData(24, 170_000, 0)]
    [InlineData(24, 190_000, 0xFF)]
    [InlineData(24, -190_000, 0xFF)]
    [InlineData(12, 190_000, 0)]
    [InlineData(12, -380_000, 0xFF)]
    public void RailsAreThoseOfTheGainInUse(int gain, double microvolts, long railed)
    {
        SimulatedBoard board = Board(new RampSignal { OffsetMicrovolts = microvolts });
        board.Amplifier.StartOrFail(gain);
        Assert.All(board.Amplifier.Read(3), frame => Assert.Equal(railed, frame.Railed));
    }

    [Fact]
    public void ASecondChipMayRunOnTheFirstOnesClock()
    {
        SimulatedBoard board =
            Board(new RampSignal(16), SimulatedBoardOptions.Ideal with { SharedClock = true, ClockError = 0.02 });
        board.Scalp.Ohms[9] = double.PositiveInfinity;
        board.Amplifier.StartOrFail();
        Frame last = board.Amplifier.Read(2000)[^1];

        Assert.Equal(
            (RampSignal.Counts(1999, 0), RampSignal.Counts(1999, 15), 1 << 9), (last.Counts[0], last.Counts[15], last.LeadOff));
        Assert.Empty(board.Violations);
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(-0.005)]
    public void ASecondChipOnItsOwnClockStaysWithinOneSample(double error)
    {
        SimulatedBoard board = Board(new RampSignal(16), SimulatedBoardOptions.Ideal with { SecondClockError = error });
        board.Amplifier.StartOrFail();
        List<Frame> frames = board.Amplifier.Read(2000);

        Assert.All(
            frames[1..], (frame, n) => Assert.InRange(frame.Counts[8], RampSignal.Counts(n, 8), RampSignal.Counts(n + 1, 8)));
        Assert.Empty(board.Violations);
    }

    [Theory]
    [InlineData(0x00, "no-amplifier")]
    [InlineData(0xFF, "no-amplifier")]
    [InlineData(0x92, "wrong-chip")]
    [InlineData(0x3F, "wrong-chip")]
    [InlineData(0x3D, "wrong-channel-count")]
    [InlineData(0xDE, "ok")]
    public void TheIdIsCheckedButForItsRevision(byte id, string fault)
    {
        SimulatedBoard board = Board();
        board.Chips[0].Registers.Id = id;
        Assert.Equal(fault == "ok", board.Amplifier.Start(24, AmplifierInput.Electrodes, -1));
        Assert.Equal(fault, AmplifierFaults.Name(board.Amplifier.Fault));
    }

    [Fact]
    public void SettingsThatDoNotStickAreAFault()
    {
        SimulatedBoard board = Board();
        board.Chips[0].IgnoresWrites = true;
        Assert.False(board.Amplifier.Start(8, AmplifierInput.Electrodes, -1));
        Assert.Equal(AmplifierFault.SettingsLost, board.Amplifier.Fault);
        Assert.Null(board.Amplifier.NextFrame());
    }

    [Fact]
    public void DamagedFramesAreGapsAndThenAFault()
    {
        SimulatedBoard board = Board();
        board.Amplifier.StartOrFail();
        List<Frame> frames = board.Amplifier.Read(10);
        board.Chips[0].StuckOutput = 0xFF;
        frames.AddRange(board.Amplifier.Read(5));
        board.Chips[0].StuckOutput = null;
        frames.AddRange(board.Amplifier.Read(10));

        frames.AssertOnTheClock();
        Assert.Equal([10, 11, 12, 13, 14], Enumerable.Range(0, 25).Where(n => frames[n].IsGap()));
        board.Chips[0].StuckOutput = 0x00;
        Assert.Null(board.Amplifier.Read(130)[^1]);
        Assert.Equal(AmplifierFault.BadData, board.Amplifier.Fault);
        Assert.Empty(board.Violations);
    }

    [Fact]
    public void AChipKnockedOutOfContinuousReadingIsPutBack()
    {
        SimulatedBoard board = Board();
        board.Amplifier.StartOrFail();
        List<Frame> frames = board.Amplifier.Read(10);
        board.Chips[0].ReadsContinuously = false;
        frames.AddRange(board.Amplifier.Read(10));

        frames.AssertOnTheClock();
        Assert.Equal(2, frames.Count(frame => frame.IsGap()));
    }

    [Fact]
    public void ABrownOutShowsInHalfASecondAndAStartMendsIt()
    {
        SimulatedBoard board = Board();
        board.Amplifier.StartOrFail();
        board.Amplifier.Read(10);
        board.PowerCycle();
        long cut = _clock.Microseconds;

        Assert.Null(board.Amplifier.NextFrame());
        Assert.Equal(AmplifierFault.NoData, board.Amplifier.Fault);
        Assert.InRange(_clock.Microseconds - cut, 500_000, 511_000);
        board.Amplifier.StartOrFail();
        Assert.Equal(FrameMarks.Restart, board.Amplifier.NextFrame().Marks);
        Assert.Empty(board.Violations);
    }

    [Fact]
    public void ReadingAllocatesNothing()
    {
        SimulatedBoard board = Board();
        board.Amplifier.StartOrFail();
        var frame = new Frame(8);
        board.Amplifier.Read(2);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int n = 0; n < 1000; n += board.Amplifier.TryRead(frame) ? 1 : 0)
        {
            board.Amplifier.Wait(10_000);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void EveryFaultHasItsOwnNameAndRemedy()
    {
        AmplifierFault[] faults = [.. Enum.GetValues<AmplifierFault>(), (AmplifierFault)99];
        Assert.Distinct(faults.Select(AmplifierFaults.Name));
        Assert.Distinct(faults.Select(AmplifierFaults.Remedy));
    }

    private SimulatedBoard Board(RampSignal signal = null, SimulatedBoardOptions options = null) =>
        new(signal ?? new RampSignal(), _clock, options ?? SimulatedBoardOptions.Ideal);
}
