using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Amplifiers;

public class AmplifierCheckTests
{
    public static readonly double[] Impedances = [5e3, 10e3, 22e3, 47e3, 100e3, 220e3, 470e3, 1e6];

    [Theory]
    [InlineData(250, 24, 0, 1)]
    [InlineData(250, 24, 1, 2)]
    [InlineData(250, 8, 0, 3)]
    [InlineData(500, 12, 2, 4)]
    [InlineData(1000, 24, 0, 5)]
    public void ImpedanceIsWithinATenthFromFiveKiloohmsToAMegaohmOnAWearer(int rate, int gain, int wiring, int seed)
    {
        var options = new SimulatedBoardOptions { Reference = (ReferenceWiring)wiring, SeriesOhms = 2200, ClockError = 0.01 };
        var board = new SimulatedBoard(new Wearer(new WearerOptions { Seed = seed, Rate = rate }), new VirtualClock(), options);
        Impedances.CopyTo(board.Scalp.Ohms, 0);
        AmplifierCheck check = board.Amplifier.Check(gain);

        TestContext.Current.TestOutputHelper.WriteLine(string.Join(" ", check.Ohms));
        Assert.True(check.Passed);
        Assert.All(check.Ohms, (ohms, c) => Assert.InRange(ohms / Impedances[c], 0.9, 1.1));
        Assert.Empty(board.Violations);
    }

    [Fact]
    public void AHealthyChipShowsTheDataSheetsNoiseAndWave()
    {
        SimulatedBoard board = Board(new SimulatedBoardOptions(), 16);
        board.Scalp.Ohms[12] = double.PositiveInfinity;
        AmplifierCheck check = board.Amplifier.Check(used: ~2);

        Assert.True(check.Passed);
        Assert.All(check.NoiseNanovolts, noise => Assert.InRange(noise, 120, 160));
        Assert.All(check.TestSignalPermille, height => Assert.Equal(1000, height));
        Assert.Equal([1, 12], Enumerable.Range(0, 16).Where(c => check.Ohms[c] == ElectrodeOhms.Open));
        Assert.Empty(board.Violations);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void NoNoiseAtAllFailsLikeTooMuch(double noise)
    {
        AmplifierCheck check = Board(new SimulatedBoardOptions { Noise = noise }).Amplifier.Check();
        Assert.Equal((false, 0xFF), (check.Passed, check.Failed));
    }

    [Fact]
    public void ACheckEndsWithTheFaultThatStoppedIt()
    {
        SimulatedBoard board = Board(new SimulatedBoardOptions());
        board.DataReadyCut = true;
        AmplifierCheck check = board.Amplifier.Check();
        Assert.Equal((false, AmplifierFault.NoData), (check.Passed, check.Fault));
    }

    private static SimulatedBoard Board(SimulatedBoardOptions options, int channels = 8) =>
        new(new RampSignal(channels), new VirtualClock(), options);
}
