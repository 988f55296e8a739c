using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Validation;
using static EdgeBci.Simulator.Wearing.Imagery;
using static EdgeBci.Training.Tests.Control.SimulatedWearer;

namespace EdgeBci.Training.Tests.Control;

public sealed class ClassesTests
{
    [Fact]
    public void Four_classes_keep_their_differences_when_each_run_has_only_two()
    {
        Imagery[] all = [Left, Right, Hands, Feet];
        Recording day = Record(2, 16, all);
        TrainingResult Train(params Imagery[][] runs) =>
            Trainer.Train(Runs(1, 3, runs), new() { Classes = ClassMap.Parse("left,right,hands,feet") });

        TrainingResult paired = Train([Left, Right], [Hands, Feet], [Left, Right], [Hands, Feet]);
        TrainingResult mixed = Train(all, all, all, all);
        double accuracy = paired.Play(day).Trials.Accuracy.Value;

        Assert.Equal(4, paired.Verdict.Classes);
        Assert.InRange(paired.Verdict.ChanceLimit, 0.25, 0.4);
        Assert.NotEqual(Grade.None, paired.Verdict.Grade);
        Assert.Null(paired.Twin.Value);
        Assert.InRange(accuracy, Math.Max(0.55, mixed.Play(day).Trials.Accuracy.Value - 0.1), 1);

        // Accuracy alone is too coarse to show what recentring a run of two classes takes away.
        static int Recentred(TrainingResult trained) =>
            trained.Calibration.Session.Runs.Count(run => !trained.Fit.Broad.WhitenerOf(run).Equals(trained.Fit.Broad.Whitener));
        Assert.Equal((0, 4), (Recentred(paired), Recentred(mixed)));
    }

    [Fact]
    public void Either_hand_works_a_switch_that_was_calibrated_with_a_run_of_rest()
    {
        TrainingResult trained = Trainer.Train(
            Runs(1, 6, [[Left, Right], []]), Quick with { Classes = ClassMap.Parse("rest=,grip=left+right") });

        // A switch is used now and then, and its evidence is a change from the last seconds.
        Recording day = Runs(2, 12, [[Left, Right]], pause: 10)[0];
        SessionResult result = trained.Play(day);
        DecisionRow[] commands = [.. result.Replay.Decisions.Where(row => row.Command >= 0)];

        Assert.Equal(0, ModelFile.From(trained.Image).Model.RestClass);
        Assert.Equal([1], commands.Select(row => row.Command).Distinct());
        Assert.Equal(day.Events.Count, result.Commands.Tasks);
        Assert.All(day.Events.GroupBy(cue => cue.Code), hand => Assert.InRange(
            hand.Average(cue => commands.Any(row => row.Time - cue.Onset is >= 0.5 and <= 5) ? 1.0 : 0), 0.25, 1));
    }

    [Fact]
    public void Format_1_refuses_three_classes_and_names_the_format_that_has_them()
    {
        var settings = Quick with { Format = 1, Classes = ClassMap.Parse("rest=,left=left,right=right") };

        Assert.Contains("--format 2", Assert.Throws<InputException>(() => Trainer.Train([Today], settings)).Message);
    }
}
