using EdgeBci.Core.Format1;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests;

public sealed class AdaptationTests
{
    [Theory]
    [InlineData("gain@20")]
    [InlineData("gain@20=0.25")]
    [InlineData("gain:C3@20=2", "gain:C4@20=0.5", "gain:CPz@20=1.5")]
    [InlineData("gain:C3@20=6")]
    public void A_lasting_change_of_gain_is_followed(params string[] faults)
    {
        double Error(AdaptationMode mode) => Distance(
            Controlled(faults, (ControlKind.Adaptation, (int)mode, 0)).Between(80, 120),
            Controlled([], (ControlKind.Adaptation, (int)mode, 0)).Between(80, 120));

        Assert.All(PlayWith(faults).Between(80, 120), row => Assert.Equal(0, row.BadChannels));
        Assert.InRange(Error(AdaptationMode.On), 0, Error(AdaptationMode.Off) / 2);
    }

    [Fact]
    public void Uneven_gains_late_in_a_day_are_followed_within_a_minute()
    {
        int[][] day = Session(480);
        Action<Frame, int> spoil = Spoil(250, "gain:C3@360=1.5", "gain:C4@360=0.6", "gain:FC4@360=0.7", "gain:CP3@360=1.3");
        double Mean(List<DecisionRow> rows) => rows.Between(420, 480).Average(row => Value(row.Score));
        List<DecisionRow> clean = Play(day), changed = Play(day, spoil);

        Assert.Equal(Mean(clean), Mean(changed), 0.1);
        Assert.InRange(Distance(clean.Between(420, 480), changed.Between(420, 480)), 0, 0.15);
    }

    [Fact]
    public void No_command_comes_while_it_catches_up()
    {
        var runtime = Runtime.For(Signals.Model);
        (bool CatchingUp, int Evidence)[] hops = [.. Frames(Day, Spoil(250, "gain@20")).Where(runtime.Push)
            .Select(_ => (runtime.CatchingUp, runtime.Decision.Evidence))];

        Assert.Contains(hops, hop => hop.CatchingUp);
        Assert.DoesNotContain(hops, hop => hop.CatchingUp && hop.Evidence != 0);
    }

    [Fact]
    public void Off_learns_nothing_and_each_half_learns_its_own_part()
    {
        (bool, bool) Moved(AdaptationMode mode)
        {
            DecisionRow last = Controlled([], (ControlKind.Adaptation, (int)mode, 0))[^1];
            return (last.Drift != 0, last.BiasShift != 0);
        }

        Assert.Equal((false, false), Moved(AdaptationMode.Off));
        Assert.Equal((false, true), Moved(AdaptationMode.Bias));
        Assert.Equal((true, false), Moved(AdaptationMode.Covariance));
        Assert.Equal((true, true), Moved(AdaptationMode.On));
    }

    [Fact]
    public void Freezing_keeps_what_was_learned_until_it_is_thawed()
    {
        List<DecisionRow> rows = Controlled([], (ControlKind.Freeze, 1, 30), (ControlKind.Freeze, 0, 60));

        Assert.Equal(Play(Day).Between(0, 30), rows.Between(0, 30));
        Assert.NotEqual(0, Assert.Single(rows.Between(31, 60).Select(row => (row.Drift, row.BiasShift)).Distinct()).Drift);
        Assert.InRange(rows.Between(60, 90).DistinctBy(row => row.Drift).Count(), 5, 100);
    }

    [Fact]
    public void A_reset_returns_to_the_calibration()
    {
        static IEnumerable<int> Scores(List<DecisionRow> rows) => rows.Between(61, 120).Select(row => row.Score);

        Assert.Equal(
            Scores(Controlled([], (ControlKind.Adaptation, (int)AdaptationMode.Off, 0))),
            Scores(Controlled([], (ControlKind.Reset, 0, 60), (ControlKind.Freeze, 1, 60))));
    }

    [Fact]
    public void Inverted_leads_call_for_a_new_calibration_and_the_drift_stays_bounded()
    {
        bool IsDue(int[][] day)
        {
            var runtime = Runtime.For(Signals.Model);
            Assert.All(Play(runtime, Frames(day)), row =>
            {
                Assert.InRange(row.Drift, 0, WhitenerUpdate.DriftBound);
                Assert.InRange(Value(row.BiasShift), -1.5, 1.5);
            });
            return runtime.Decision.CalibrationDue;
        }

        Assert.False(IsDue(Day));
        Assert.True(IsDue([.. Day.Select((channel, c) => channel.Select(count => c % 2 == 0 ? count : -count).ToArray())]));
    }

    [Fact]
    public void A_control_that_is_late_unknown_or_one_too_many_is_refused()
    {
        var runtime = Runtime.For(Signals.Model);
        Play(runtime, Frames(Day).Take(100));

        Assert.False(runtime.Apply(ControlKind.Reset, 0, 99));
        Assert.False(runtime.Apply((ControlKind)9, 0, 100));
        Assert.Equal(8, Enumerable.Range(100, 20).Count(sample => runtime.Apply(ControlKind.Reset, 0, sample)));
    }

    [Fact]
    public void Controls_act_in_order_of_sample_and_then_of_arrival() => Assert.Equal(
        Controlled([], (ControlKind.Freeze, 1, 10), (ControlKind.Freeze, 0, 50)),
        Controlled([], (ControlKind.Freeze, 1, 50), (ControlKind.Freeze, 0, 50), (ControlKind.Freeze, 1, 10)));

    private static List<DecisionRow> Controlled(string[] faults, params (ControlKind Kind, int Value, int Second)[] controls)
    {
        var runtime = Runtime.For(Signals.Model);
        Assert.All(controls, control => Assert.True(runtime.Apply(control.Kind, control.Value, 250 * control.Second)));
        return Play(runtime, Frames(Day, Spoil(250, faults)));
    }
}
