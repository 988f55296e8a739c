using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests;

public sealed class HealthTests
{
    private const long C3 = 1 << 2;

    [Fact]
    public void A_clean_day_is_valid_once_it_has_settled()
    {
        List<DecisionRow> rows = Play(Day);

        Assert.All(rows[..3], row => Assert.Equal(SignalState.Settling, row.State));
        Assert.InRange(rows[3..].Count(row => !row.Valid || row.BadChannels != 0), 0, rows.Count / 100);
    }

    [Theory]
    [InlineData("rail", "railed")]
    [InlineData("flat", "flat")]
    [InlineData("noise", "noisy")]
    [InlineData("lead-off", "lead-off")]
    public void A_bad_electrode_is_named_left_out_and_taken_back(string fault, string name)
    {
        List<DecisionRow> rows = PlayWith($"{fault}:C3@30-60");

        Assert.All(rows.Between(32, 60), row => Assert.Equal((C3, name), (row.BadChannels, SignalStates.Name(row.ChannelState))));
        Assert.All(rows.Between(33, 60), row => Assert.True(row.Valid));
        Assert.All(rows.Between(65, 75), row => Assert.True(row.Valid && row.BadChannels == 0));
        Assert.InRange(Distance(rows.Between(90, 120), Play(Day).Between(90, 120)), 0, 0.1);
    }

    [Fact]
    public void What_a_lost_electrode_carries_reaches_no_score() =>
        Assert.InRange(Distance(PlayWith("rail:C3@0").Between(5, 120), PlayWith("lead-off:C3@0").Between(5, 120)), 0, 0.001);

    [Fact]
    public void A_bridged_pair_is_named() => Assert.All(
        PlayWith("bridge:C3+Cz@30-60").Between(34, 60),
        row => Assert.Equal((C3 | (C3 << 1), SignalState.Bridged), (row.BadChannels, row.ChannelState)));

    [Theory]
    [InlineData("spike:C3@30.1", "spike")]
    [InlineData("step:C3@30.1", "spike")]
    [InlineData("step@30.1", "spike")]
    [InlineData("muscle@30.1-31", "muscle")]
    [InlineData("gap@30.1-30.4", "gap")]
    [InlineData("wrong-rate@30.1-31", "wrong-rate")]
    public void A_passing_fault_is_named_and_neither_scored_nor_learned(string fault, string name)
    {
        List<DecisionRow> rows = PlayWith(fault);

        Assert.Contains(rows.Between(30.1, 30.6), row => SignalStates.Name(row.State) == name);
        Assert.All(rows.Where(row => !row.Valid), row => Assert.Equal((0, 0), (row.Score, row.Evidence)));
        Assert.DoesNotContain(rows.Between(30.1, 32), row => row.Command != Decision.NoCommand);
        Assert.All(rows.Between(35, 45), row => Assert.True(row.Valid));
        Assert.InRange(Distance(rows.Between(35, 60), Play(Day).Between(35, 60)), 0, 0.05);
    }

    [Fact]
    public void A_single_lost_frame_is_bridged()
    {
        List<DecisionRow> rows = Play(Day, (frame, n) =>
        {
            if (n % 101 == 100)
            {
                frame.Marks = FrameMarks.Gap;
                Array.Fill(frame.Counts, int.MaxValue);
            }
        });

        Assert.InRange(rows.Count(row => !row.Valid), 3, rows.Count / 50);
    }

    [Theory]
    [InlineData("off@30-60")]
    [InlineData("flat@30-60")]
    [InlineData("rail:1@30-60", "rail:2@30-60", "rail:3@30-60", "rail:4@30-60", "rail:5@30-60")]
    public void With_too_few_electrodes_it_stops_and_says_so(params string[] faults)
    {
        List<DecisionRow> rows = PlayWith(faults);

        Assert.All(rows.Between(30.5, 60), row => Assert.Equal(SignalState.TooFewChannels, row.State));
        Assert.Single(rows.Between(32, 60).DistinctBy(row => (row.Drift, row.BiasShift)));
        Assert.All(rows.Between(65, 75), row => Assert.True(row.Valid));
    }

    [Fact]
    public void Every_state_has_its_own_name() =>
        Assert.Distinct([.. Enum.GetValues<SignalState>().Select(SignalStates.Name), SignalStates.Name((SignalState)99)]);
}
