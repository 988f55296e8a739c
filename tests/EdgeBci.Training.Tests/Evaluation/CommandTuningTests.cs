using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Tests.Training;

namespace EdgeBci.Training.Tests.Evaluation;

public sealed class CommandTuningTests
{
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    public void Format_1_s_budget_holds_on_another_session_with_control_or_without(double budget, double during)
    {
        TrainingResult trained =
            Calibrate.On(new TrainingSettings { Format = 1, FalsePerMinute = budget }, new CuedSignal(1, 80, during: during));
        CommandScores scores = Play(trained, new CuedSignal(2, 160, during: during));

        Assert.InRange(scores.FalsePerMinute, budget / 3, budget * 1.5);
        Assert.InRange(scores.HitRate.Value, during < 1 ? 0.5 : 0, during < 1 ? 1 : 0.3);
    }

    [Fact]
    public void One_movement_against_rest_is_a_switch()
    {
        static CuedSignal Day(int seed) => new(seed, 60) { Codes = ["rest", "right"] };
        TrainingResult trained =
            Calibrate.On(new TrainingSettings { Classes = new ClassMap(["rest", "right"], ["rest", "right"]) }, Day(1));
        SessionResult result = new TestSession(ModelFile.From(trained.Image), [Day(2).ToRecording()]).Evaluate();

        Assert.Equal([1], result.Replay.Decisions.Select(row => row.Command).Where(command => command >= 0).Distinct());
        Assert.Equal(30, result.Commands.Tasks);
        Assert.InRange(result.Commands.HitRate.Value, 0.5, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Commands_that_the_runtime_withholds_while_it_catches_up_are_not_counted(int format)
    {
        TrainingResult trained = Calibrate.On(Calibrate.Csp with { Format = format }, new CuedSignal(rate: 125));
        ModelDesign design = trained.Fit.Design;
        double threshold = trained.Commands.Thresholds.Single(each => each.FalsePerMinute == design.FalsePerMinute).Threshold;
        CommandScores Tuned(Replay replay) => format == 1
            ? CommandTuning.Play(design.Commands, threshold, [replay], design.Interval)
            : CommandScores.Of(
                ControlTuning.Commands(design, design.Control, threshold, replay.Decisions),
                replay, design.Interval, replay.Model.RestClass);

        // Each run's gain is a step from the last, which adaptation must catch up with.
        Recording[] runs = [.. Enumerable.Range(2, 4).Select(run =>
            new CuedSignal(run, 10, 125).Change((_, value) => run % 2 == 0 ? value : value / 3).ToRecording($"run{run}"))];
        SessionResult device = new TestSession(ModelFile.From(trained.Image), runs).Evaluate();
        Replay unheld =
            device.Replay with { Decisions = [.. device.Replay.Decisions.Select(row => row with { CatchingUp = false })] };

        CommandScores tuned = Tuned(device.Replay);

        Assert.Equal((device.Commands.Commands, device.Commands.False), (tuned.Commands, tuned.False));
        Assert.Equal(device.Commands.Latencies, tuned.Latencies);
        Assert.InRange(tuned.Commands, 1, Tuned(unheld).Commands - 1);
    }

    private static CommandScores Play(TrainingResult trained, CuedSignal day) =>
        new TestSession(ModelFile.From(trained.Image), [day.ToRecording()]).Evaluate().Commands;
}
