using System.Diagnostics;
using EdgeBci.Client;

namespace EdgeBci.Link.Tests;

public class SampleClockTests
{
    [Theory]
    [InlineData(252.5, 0.5)]
    [InlineData(247.5, 0.5)]
    [InlineData(252.5, 0.04)]
    public void Host_time_maps_within_20_ms_for_ten_minutes_despite_drift_bursts_and_stalls(double rate, double burst)
    {
        var clock = new SampleClock(250);
        var random = new Random(1);
        const double Origin = 123_456;
        long Stamp(double time) => (long)((Origin + time) * Stopwatch.Frequency);
        double arrival = 0, worst = 0;
        for (double sent = burst; sent < 600; sent += burst)
        {
            // 3 ms at best and 20 ms on average, and now and then the host stalls for a second.
            double delay = 0.003 - (0.017 * Math.Log(1 - random.NextDouble())) + (random.NextDouble() < burst / 20 ? 1 : 0);
            arrival = Math.Max(arrival, sent + delay);
            clock.Observe(Stamp(arrival), (long)(sent * rate) + 1);
            if (sent > 10 && random.NextDouble() < burst)
            {
                double cue = arrival + (random.NextDouble() * burst);
                worst = Math.Max(worst, Math.Abs((clock.SampleAt(Stamp(cue)).Value / rate) - cue));
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"worst error {worst * 1000:0.0} ms");
        Assert.InRange(worst, 0, 0.020);
        Assert.Equal(rate, clock.MeasuredRate.Value, 0.1);
    }

    [Fact]
    public void At_first_it_assumes_the_nominal_rate_and_before_that_it_knows_nothing()
    {
        var clock = new SampleClock(250);
        Assert.Null(clock.SampleAt(0));
        clock.Observe(Stopwatch.Frequency, 1001);
        Assert.Equal(1250, clock.SampleAt(2 * Stopwatch.Frequency).Value, 1e-6);
        Assert.Null(clock.MeasuredRate);
    }
}
