using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Validation;
using static EdgeBci.Simulator.Wearing.Imagery;
using static EdgeBci.Training.Tests.Control.SimulatedWearer;

namespace EdgeBci.Training.Tests.Control;

public sealed class SelfPacedTests
{
    private static readonly Recording SwitchToday = Record(1, 6, [Rest, Hands]), SwitchTomorrow = Record(2, 8, [Rest, Hands]);

    [Fact]
    public void A_switch_meets_its_budget_over_half_an_hour_of_a_new_day_s_rest_and_still_works()
    {
        TrainingResult trained = Trainer.Train([SwitchToday], Quick);
        Recording rest = Record(3, 30, []);

        // The thresholds allow for real rest, which wanders more than this wearer's. The larger budget has commands enough
        // to show that they are not far too high.
        Assert.InRange(trained.Play(rest).Commands.FalsePerRestMinute.Value, 0.1, 1.5);
        Assert.InRange(trained.Play(rest, new ReplayControls(4)).Commands.FalsePerRestMinute.Value, 2, 6);
        Assert.InRange(trained.Play(SwitchTomorrow).Commands.HitRate.Value, 0.5, 1);
    }

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(2, 0.2)]
    [InlineData(2, 0.01)]
    [InlineData(2, 2)]
    public void The_verdict_recommends_commands_only_if_they_come(int format, double budget)
    {
        TrainingResult trained = Trainer.Train([SwitchToday], Quick with { Format = format, FalsePerMinute = budget });
        double hits = trained.Play(SwitchTomorrow).Commands.HitRate.Value;
        Verdict verdict = trained.Verdict;

        Assert.Equal(Grade.Good, verdict.Grade);
        Assert.True(verdict.Ways.Commands ? hits >= 0.15 : hits < 0.5, $"{hits} hit. {verdict.Sentence}");
        Assert.Equal(!verdict.Ways.Commands, verdict.Sentence.Contains("Do not rely on self-paced commands"));
        Assert.DoesNotContain("Use this model.", verdict.Sentence);
    }

    [Fact]
    public void A_run_with_no_cues_is_rest_and_a_restless_one_raises_the_thresholds()
    {
        Recording[] runs = Runs(1, 5, [[Left, Right], [], [Left, Right]]);
        ControlTuning Tuned(params Recording[] calibration) => (ControlTuning)Trainer.Train(calibration, Quick).Commands;

        ControlTuning alone = Tuned(runs[0]), calm = Tuned(runs[0], runs[1]), restless = Tuned(runs[0], runs[2].Recued([]));

        Assert.InRange(calm.RestMinutes - alone.RestMinutes, 4.5, 5);
        Assert.NotEqual(alone.Thresholds, calm.Thresholds);
        Assert.All(calm.Thresholds.Zip(restless.Thresholds), pair => Assert.True(pair.First.Threshold < pair.Second.Threshold));
    }

    [Fact]
    public void No_command_comes_within_the_refractory_time()
    {
        static double ShortestGap(TrainingResult trained)
        {
            double[] times = [.. trained.Play(Tomorrow).Replay.Decisions.Where(row => row.Command >= 0).Select(row => row.Time)];
            return times.Zip(times.Skip(1), (earlier, later) => later - earlier).Min();
        }

        Assert.InRange(ShortestGap(Trained), 1.9, 8);
        Assert.InRange(ShortestGap(Trainer.Train([Today], Quick with { RefractorySeconds = 10 })), 9.9, 15);
    }

    [Fact]
    public void Evidence_holds_for_the_dwell_before_each_command()
    {
        static double ShortestHold(TrainingResult trained)
        {
            Replay replay = trained.Play(Tomorrow).Replay;
            int FullBefore(int place) =>
                replay.Decisions.Take(place).Reverse().TakeWhile(row => Math.Abs(row.Evidence) == Decision.One).Count();
            return replay.HopSeconds * replay.Decisions.Index().Where(at => at.Item.Command >= 0).Min(at => FullBefore(at.Index));
        }

        Assert.Equal(0, ShortestHold(Trained));
        Assert.Equal(1, ShortestHold(Trainer.Train([Today], Quick with { DwellSeconds = 1 })), 0.1);
    }
}
