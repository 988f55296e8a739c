using EdgeBci.Device.Tests.Amplifiers;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Device.Tests.Simulator;

/// <summary>
/// A script is transfers in hexadecimal, each followed by 20 us unless it ends in '!', and pauses such as "150ms".
/// </summary>
public class SimulatedChipTests
{
    private const string Ready = "130ms 110000 4300E00000 150ms ";

    private readonly VirtualClock _clock = new();
    private readonly SimulatedBoard _board;

    public SimulatedChipTests() => _board = new SimulatedBoard(new RampSignal(), _clock, SimulatedBoardOptions.Ideal);

    [Theory]
    [InlineData("11", "power-up")]
    [InlineData("130ms 200000", "continuous read mode")]
    [InlineData("130ms 11 06 410095", "continuous read mode")]
    [InlineData("130ms 06! 11", "too soon")]
    [InlineData("130ms 11 200000! 200000", "chip select high")]
    [InlineData("130ms 11 08 20ms", "reference off")]
    [InlineData("130ms 11 4300E0 08 20ms", "less than 150 ms")]
    [InlineData(Ready + "08", "4 clock periods after a command")]
    [InlineData(Ready + "410096", "4 clock periods after a command")]
    [InlineData(Ready + "4100", "middle of a command")]
    [InlineData(Ready + "37010000", "past address")]
    [InlineData(Ready + "410006", "reserved bit")]
    [InlineData(Ready + "410097", "reserved data rate")]
    [InlineData(Ready + "4200D2", "test frequency")]
    [InlineData(Ready + "44000A", "microamperes")]
    [InlineData(Ready + "450070", "forbidden gain")]
    [InlineData(Ready + "450080", "without shorting")]
    [InlineData(Ready + "520001", "read-only")]
    [InlineData(Ready + "2000FF", "data-in not low")]
    [InlineData(Ready + "07", "unknown opcode")]
    [InlineData(Ready + "04 08", "standby")]
    [InlineData(Ready + "08 08", "START while converting")]
    [InlineData(Ready + "08 20ms 000000", "no RDATA")]
    [InlineData(Ready + "10 12", "RDATA in continuous")]
    [InlineData(Ready + "10 08 19.9ms 000000000000000000000000000000000000000000000000000000", "next conversion")]
    public void ABreachIsReported(string script, string breach)
    {
        Run(script);
        Assert.Contains(_board.Violations, violation => violation.Contains(breach, StringComparison.Ordinal));
    }

    [Fact]
    public void RegisterCommandsNeedASlowEnoughClock()
    {
        Run(Ready + "200000", hertz: 8_000_000);
        Assert.Equal(["command bytes less than 4 clock periods apart"], _board.Violations);
    }

    [Theory]
    [InlineData("130ms 11 2005000000000000", "00003E96C0600061")]
    [InlineData("130ms 410095 11 210000", "000096")]
    [InlineData(Ready + "08 17ms 12000000000000", "00C00000000000")]
    [InlineData(Ready + "4200D3 450005 08 17ms 12000000000000", "00C00000FFF259")]
    [InlineData(Ready + "4200D4 450065 10 08 17ms 000000000000", "C00000028F5C")]
    public void TheChipAnswersAsItsDataSheetSays(string script, string reply) => Assert.Equal(reply, Run(script));

    [Fact]
    public void TheFirstFrameComesAfter32777ClockPeriods()
    {
        Run(Ready + "08!");
        long start = _clock.Microseconds;
        _board.Wait(100_000);
        Assert.InRange(_clock.Microseconds - start, 16_004, 16_005);
    }

    private string Run(string script, int hertz = 2_000_000)
    {
        byte[] reply = [];
        foreach (string step in script.Split(' '))
        {
            if (step.EndsWith("ms", StringComparison.Ordinal))
            {
                _clock.Delay((int)(1000 * double.Parse(step[..^2], System.Globalization.CultureInfo.InvariantCulture)));
                _ = _board.IsActive;
                continue;
            }

            byte[] request = Convert.FromHexString(step.TrimEnd('!'));
            reply = new byte[request.Length];
            _board.Transfer(0, request, reply, hertz);
            _clock.Delay(step.EndsWith('!') ? 0 : 20);
        }

        return Convert.ToHexString(reply);
    }
}
