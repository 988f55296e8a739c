using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Live;

namespace EdgeBci.Studio.Tests;

public class ContactTests
{
    [Theory]
    [InlineData("rail:C4@0", "Touch C4", "off")]
    [InlineData("lead-off:C4@0", "Touch C4", "off")]
    [InlineData("flat:C4@0", "Touch C4", "flat")]
    [InlineData("noise:C4@0", "Touch C4", "noisy")]
    [InlineData("bridge:C4+CP4@0", "Touch C4|Touch CP4", "bridged")]
    [InlineData("off@0", "reference and bias", "off")]
    [InlineData("rail:C4@0-20", "All 8 electrodes have good contact", "good")]
    public void It_says_which_electrode_to_touch(string fault, string advice, string state)
    {
        FitView fit = Look(new WearerOptions(), null, fault);
        Assert.Matches(advice, fit.Advice.Headline);
        Assert.Equal(state, fit.Electrodes[4].State);
    }

    [Fact]
    public void An_offset_that_still_moves_is_settling()
    {
        var session = new CuedSession(new Wearer(), 30, []);
        var monitor = new ContactMonitor(session.Channels, session.Rate, 187_500);
        var frame = new Frame(8);
        for (int sample = 0; session.Next(frame); sample++)
        {
            frame.Counts[4] += Recording.ToCount(100 * sample / session.Rate);
            monitor.Add(frame);
        }

        FitView fit = monitor.View(null, null);
        Assert.Equal(("Settling", "settling"), (fit.Advice.Headline, fit.Electrodes[4].State));
        Assert.Equal(100, fit.Electrodes[4].DriftMicrovolts, 15.0);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    public void It_measures_mains_at_either_frequency(int hertz)
    {
        var options = new WearerOptions { MainsHertz = hertz };
        FitView fit = Look(options, null);
        Assert.Equal(hertz, fit.MainsHertz);
        Assert.Equal(9 / Math.Sqrt(2) * new Wearer(options).ImpedanceOhms(0) / 60e3, fit.Electrodes[0].MainsMicrovolts, 1.0);
    }

    [Fact]
    public void With_a_model_it_compares_with_calibration_day()
    {
        FitView fit = Look(new WearerOptions(), Days.Model, "gain:Cz@0");
        Assert.Equal("Touch Cz", fit.Advice.Headline);
        Assert.All(
            fit.Electrodes,
            contact => Assert.InRange(contact.TimesCalibration.Value / (contact.Name == "Cz" ? 4 : 1), 0.7, 1.45));
    }

    private static FitView Look(WearerOptions options, ModelFile model, params string[] faults)
    {
        var session = new CuedSession(new Wearer(options), 30, []);
        var injector = new FaultInjector(faults.Select(Fault.Parse), session.Channels, session.Rate);
        var monitor = new ContactMonitor(session.Channels, session.Rate, 187_500);
        for (var frame = new Frame(8); session.Next(frame); monitor.Add(frame))
        {
            injector.Apply(frame);
        }

        return monitor.View(model, null);
    }
}
