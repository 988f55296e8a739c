using EdgeBci.Core;
using EdgeBci.Reports.Pages;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Live;

namespace EdgeBci.Studio.Tests;

public class DecisionViewTests
{
    [Theory]
    [InlineData("no-wearer@10", "Nobody seems to be wearing the headset. Put it on")]
    [InlineData("swap:C3+C4@0", "The leads of C3 and C4 seem to be swapped. Swap them back")]
    [InlineData("mains@10=60000", "Mains hum is too strong to remove. Reseat the reference")]
    public void A_wrong_signal_is_shown_with_its_remedy(string fault, string remedy)
    {
        var session = new CuedSession(new WearerOptions(), 40);
        var injector = new FaultInjector([Fault.Parse(fault)], session.Channels, session.Rate);
        var runtime = Runtime.For(Days.Model.Model);
        for (var frame = new Frame(session.Channels.Count); session.Next(frame); runtime.Push(frame))
        {
            injector.Apply(frame);
        }

        var view = DecisionView.After(null, runtime.Decision, session.Channels);

        Assert.Equal((false, Tone.Bad), (view.Valid, view.Health.Tone));
        Assert.Contains(remedy, view.Health.Headline);
        Assert.Equal(fault.StartsWith("swap", StringComparison.Ordinal), view.Misfit.Headline.Contains("C3 and C4"));
        Assert.InRange(view.Drift, 0, 1);
    }

    [Theory]
    [InlineData(2, 0, -1)]
    [InlineData(2, 1, 1)]
    [InlineData(3, 0, 1)]
    [InlineData(4, 3, 1)]
    public void A_command_puts_the_ball_in_a_goal(int classes, int command, double end)
    {
        var view = DecisionView.After(null, new Decision(0, classes) { Command = command, Leader = command }, []);

        Assert.Equal((end, command, 1), (view.Evidence, view.Leader, view.Commands));
    }
}
