using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Tests.Evaluation;

/// <summary>A minute of decisions, one every 0.25 s, with cues of 4 s: the first class at 10 s and the second at 30 s.</summary>
public sealed class ScoringTests
{
    private static readonly (double, double) Interval = (0.5, 3.5);
    private static readonly Model Model = Quantiser.ToModel(SampleModel.Design(rate: 256));
    private static readonly TimedCue[] Cues = [new(10, 4, 0), new(30, 4, 1)];

    [Fact]
    public void A_trial_is_the_mean_of_the_windows_that_lie_inside_its_interval()
    {
        TrialScores scores = TrialScores.Of(Session(time => time), Interval);

        // The first window runs from 10.5 to 11 s, and the last ends at 13.5 s.
        Assert.Equal([12.25, 32.25], scores.Trials.Select(trial => trial.Score));
        Assert.Equal(0.5, scores.Accuracy);
    }

    [Fact]
    public void Invalid_windows_do_not_count_and_a_trial_with_no_other_is_half_right()
    {
        TrialScores scores = TrialScores.Of(Session(time => time == 12 ? -3 : null), Interval);

        Assert.Equal([-3, null], scores.Trials.Select(trial => trial.Score));
        Assert.Equal((1, 0.75), (scores.Undecided, scores.Accuracy));
    }

    [Theory]
    [InlineData(33.5, 0)]
    [InlineData(33.4, 1)]
    public void Only_a_trial_that_runs_past_the_end_of_its_file_is_dropped(double end, int dropped) =>
        Assert.Equal(dropped, TrialScores.Of(Session(_ => 1) with { RunEnds = [end, 60] }, Interval).PastTheEnd);

    [Theory]
    [InlineData("", 0, 0)]
    [InlineData("10.5:0 35:1", 2, 0)]
    [InlineData("10.25:0 35.25:1", 0, 2)]
    [InlineData("11:0 14:0", 1, 0)]
    [InlineData("11:1 14:0", 0, 1)]
    [InlineData("11:0 14:1 20:0", 1, 2)]
    public void The_first_command_of_a_task_period_decides_and_right_repeats_are_ignored(string commands, int hits, int falsely)
    {
        CommandScores scores = Commands(commands, Session(_ => 0));

        Assert.Equal((hits / 2.0, falsely), (scores.HitRate, scores.FalsePerMinute));
    }

    [Fact]
    public void The_interval_s_end_stands_in_for_a_cue_s_missing_duration()
    {
        Replay replay = Session(_ => 0) with { Cues = [new(10, 0, 0), new(30, 0, 1)] };
        CommandScores scores = Commands("14.5:0 34.75:1", replay);

        Assert.Equal((1, 1, 4.5), (scores.Hits, scores.False, scores.MedianLatency));
    }

    [Fact]
    public void A_switch_s_rest_cues_ask_for_no_command()
    {
        CommandScores scores = Commands("12:1 32:1", Session(_ => 0), restClass: 0);

        Assert.Equal((1.0, 1), (scores.HitRate, scores.False));
    }

    [Fact]
    public void Rest_is_the_time_outside_the_task_periods_and_a_wrong_command_in_one_is_not_at_rest()
    {
        Replay cued = Session(_ => 0), overlapping = cued with { Cues = [new(10, 4, 0), new(13, 4, 1)] };

        Assert.Equal(2 / (51 / 60.0), Commands("5:0 12:1 32:1 50:1", cued).FalsePerRestMinute.Value, 9);
        Assert.Equal(2 / (52.5 / 60), Commands("5:0 12:1 32:1", overlapping).FalsePerRestMinute.Value, 9);
        Assert.Equal(3, Commands("5:0 12:1 32:1", cued with { Cues = [] }).FalsePerRestMinute);
    }

    [Theory]
    [InlineData("12:0 32:1", 2)]
    [InlineData("12:0 32:1 50:1", 0.245)]
    [InlineData("12:0 32:0", 0)]
    public void Bits_a_minute_follow_Wolpaw(string commands, double bits) =>
        Assert.Equal(bits, Commands(commands, Session(_ => 0)).BitsPerMinute, 0.001);

    private static CommandScores Commands(string commands, Replay replay, int restClass = Decision.NoCommand) => CommandScores.Of(
        [.. commands.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(command =>
            (double.Parse(command[..^2], System.Globalization.CultureInfo.InvariantCulture), command[^1] - '0'))],
        replay, Interval, restClass);

    private static Replay Session(Func<double, double?> score) => new(
        Model,
        [.. Enumerable.Range(1, 240).Select(hop => hop / 4.0).Select(time => default(DecisionRow) with
        {
            Time = time,
            State = score(time) is null ? SignalState.Spike : SignalState.Ok,
            Score = Q16.Of(score(time) ?? 0),
        })],
        Cues, [60], 0);
}
