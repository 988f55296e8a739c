using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Device.Tests.Amplifiers;

public class MissedFrameTests
{
    private readonly VirtualClock _clock = new();

    [Theory]
    [InlineData(0)]
    [InlineData(0.025)]
    [InlineData(-0.025)]
    [InlineData(0.0037)]
    public void StallsOfAnyLengthLeaveEverySampleOnTheClock(double clockError)
    {
        SimulatedBoard board = Start(clockError);
        var random = new Random(1);
        List<Frame> frames = board.Amplifier.Read(300);
        while (frames.Count < 50_000)
        {
            _clock.Delay(random.Next(200) == 0 ? random.Next(100_000) : random.Next(10) == 0 ? random.Next(3000) : 0);
            frames.Add(WakeLate(board.Amplifier, random));
        }

        frames.AssertOnTheClock();
        Assert.InRange(frames.Count(frame => frame.IsGap()), 2000, 4500);
        Assert.DoesNotContain(frames, frame => frame.Marks.HasFlag(FrameMarks.WrongRate));
        Assert.Empty(board.Violations);
    }

    [Fact]
    public void NoReadIsTornAfterAStallThatLosesThePhase()
    {
        SimulatedBoard board = Start(0.004);
        var random = new Random(3);
        for (int stall = 0; stall < 300; stall++)
        {
            board.Amplifier.Read(stall % 3 == 0 ? 1300 : 800);
            _clock.Delay(random.Next(200_000, 3_000_000));
        }

        Assert.Empty(board.Violations);
    }

    [Theory]
    [InlineData(0.025)]
    [InlineData(-0.025)]
    public void LateReadsThatMissNothingCountNothing(double clockError)
    {
        SimulatedBoard board = Start(clockError);
        var random = new Random(2);
        for (int n = 0; n < 20_000; n++)
        {
            // The worst frame that an ESP32 is allowed, after which the next read is still in time.
            _clock.Delay(n % 4 == 3 ? 6000 : 0);
            Assert.False(WakeLate(board.Amplifier, random).IsGap(), $"frame {n}");
        }
    }

    [Fact]
    public void AStallOf30MillisecondsLosesSixFrames()
    {
        SimulatedBoard board = Start(0);
        List<Frame> frames = board.Amplifier.Read(20);
        _clock.Delay(30_000);
        frames.AddRange(board.Amplifier.Read(20));

        frames.AssertOnTheClock();
        Assert.Equal(6, frames.Count(frame => frame.IsGap()));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3600, true)]
    public void FramesResumeWhenDataReadyDoes(int seconds, bool restarts)
    {
        SimulatedBoard board = Start(0);
        List<Frame> frames = board.Amplifier.Read(300);
        board.DataReadyCut = true;
        Assert.Null(board.Amplifier.NextFrame());
        _clock.SleepUntil(_clock.Nanoseconds + (seconds * 1_000_000_000L));
        board.DataReadyCut = false;
        frames.AddRange(board.Amplifier.Read(700));

        Assert.Equal((AmplifierFault.None, restarts), (board.Amplifier.Fault, frames[300].Marks == FrameMarks.Restart));
        Assert.Equal(!restarts, frames[^1].Counts.SequenceEqual(RampSignal.Row(999, 8)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.06)]
    [InlineData(-0.27)]
    [InlineData(-0.5)]
    public void AClockFarFromItsDeclaredRateIsFlaggedWithinSeconds(double clockError)
    {
        SimulatedBoard board = Start(clockError);
        Assert.All(board.Amplifier.Read(1500)[750..], frame => Assert.True(frame.Marks.HasFlag(FrameMarks.WrongRate)));
    }

    // A woken thread starts 30 to 300 us after the edge.
    private Frame WakeLate(IAmplifier amplifier, Random random)
    {
        var frame = new Frame(8);
        while (!amplifier.TryRead(frame))
        {
            amplifier.Wait(10_000);
            _clock.Delay(random.Next(30, 300));
        }

        return frame;
    }

    private SimulatedBoard Start(double clockError)
    {
        var board = new SimulatedBoard(new RampSignal(), _clock, SimulatedBoardOptions.Ideal with { ClockError = clockError });
        board.Amplifier.StartOrFail();
        return board;
    }
}
