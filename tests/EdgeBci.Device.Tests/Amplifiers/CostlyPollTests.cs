using EdgeBci.Core;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Device.Tests.Amplifiers;

/// <summary>The driver as the ESP32 runs it: it never sleeps, each call takes time, and a look at DRDY allocates.</summary>
public class CostlyPollTests
{
    private const int Settling = 300;

    [Theory]
    [InlineData(0)]
    [InlineData(0.025)]
    [InlineData(-0.025)]
    public void DrdyIsReadOnlyNearAnEdgeAndNoFrameIsLost(double clockError)
    {
        var always = new Interpreter(clockError, spared: false);
        var spared = new Interpreter(clockError, spared: true);
        always.Read(Settling);
        List<Frame> frames = spared.Read(Settling);
        (always.PinReads, spared.PinReads) = (0, 0);
        always.Read(2000);
        frames.AddRange(spared.Read(2000));

        TestContext.Current.TestOutputHelper.WriteLine($"{always.PinReads / 2000.0} and {spared.PinReads / 2000.0} a frame");
        frames.AssertOnTheClock();
        Assert.All(frames.Skip(1), frame => Assert.Equal(FrameMarks.None, frame.Marks));
        Assert.InRange(always.PinReads / 2000.0, 10, 20);
        Assert.InRange(spared.PinReads / 2000.0, 1, 5);
    }

    [Fact]
    public void APauseOfTheCollectorIsCountedAsGaps()
    {
        var device = new Interpreter(0.01, spared: true);
        List<Frame> frames = device.Read(Settling);
        for (int pause = 1; pause <= 20; pause++)
        {
            device.Delay(pause * 3100);
            frames.AddRange(device.Read(100));
        }

        frames.AssertOnTheClock();
        Assert.InRange(frames.Count(frame => frame.IsGap()), 140, 175);
    }

    [Fact]
    public void AClockAtTwiceItsRateIsStillFlagged() =>
        Assert.True(new Interpreter(1, spared: true).Read(1000)[^1].Marks.HasFlag(FrameMarks.WrongRate));

    // The times are guesses, of the size that published timings of nanoFramework suggest.
    private sealed class Interpreter : IInputPin, IClock
    {
        private const int CallMicroseconds = 20;
        private const int LoopMicroseconds = 100;
        private const int FrameMicroseconds = 1800;

        private readonly VirtualClock _clock = new();
        private readonly SimulatedBoard _board;
        private readonly Ads1299Amplifier _amplifier;

        public Interpreter(double clockError, bool spared)
        {
            _board = new SimulatedBoard(new RampSignal(), _clock, SimulatedBoardOptions.Ideal with { ClockError = clockError });
            _amplifier = new(new Ads1299Wiring(_board.Wiring.Spi, this) { PollsAreCostly = spared }, _board.Settings, this);
            _amplifier.StartOrFail();
        }

        public int PinReads { get; set; }

        public long Microseconds
        {
            get
            {
                Delay(CallMicroseconds);
                return _clock.Microseconds;
            }
        }

        public bool IsActive
        {
            get
            {
                PinReads++;
                Delay(CallMicroseconds);
                return _board.IsActive;
            }
        }

        public void Delay(int microseconds) => _clock.Delay(microseconds);

        public void Wait(int microseconds) => Delay(LoopMicroseconds);

        public List<Frame> Read(int count) => [.. Enumerable.Range(0, count).Select(_ => Next())];

        private Frame Next()
        {
            Frame frame = _amplifier.NextFrame();
            Delay(frame.IsGap() ? LoopMicroseconds : FrameMicroseconds);
            return frame;
        }
    }
}
