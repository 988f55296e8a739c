using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Validation;

namespace EdgeBci.Training.Tests.Training;

public sealed class ValidationTests
{
    [Fact]
    public void On_shuffled_labels_accuracy_is_chance_and_one_model_in_twenty_or_fewer_passes()
    {
        const int Seeds = 400;
        var signal = new CuedSignal(rate: 64, channels: ["C3", "Cz", "C4", "Pz"]);
        int[][] counts = signal.ToRecording().ReadAll([0, 1, 2, 3]);

        Verdict[] verdicts = [.. Enumerable.Range(0, Seeds).Select(seed =>
        {
            int[] labels = [.. signal.Labels];
            new Random(seed).Shuffle(labels);
            var events = labels.Select((label, trial) => new RecordingEvent(CuedSignal.Onset(trial), 4, signal.Codes[label]));
            var recording = Recording.FromCounts("run", signal.Rate, signal.Channels, counts, events);

            // Only the folds: the final fit and the thresholds would take most of the time, and have no say in the verdict.
            Calibration calibration = Trainer.Prepare([recording], Calibrate.Csp);
            var fitter = new ModelFitter(calibration, Calibrate.Csp);
            var plan = FoldPlan.For(calibration);
            return new CrossValidation(plan, Jobs.Map(plan.Splits, split => FoldResult.Of(split, fitter.Fit(split.Training))))
                .Verdict;
        })];

        Assert.Equal(0.5, verdicts.Average(verdict => verdict.Accuracy), 0.025);
        Assert.InRange(verdicts.Count(verdict => verdict.Grade != Grade.None), 1, Seeds / 20);
    }

    [Fact]
    public void Nothing_held_out_reaches_a_fold_s_model()
    {
        TrainingSettings settings = Calibrate.Csp with { ChooseBand = true, ChooseInterval = true };
        byte[] LastFold(CuedSignal signal)
        {
            Calibration calibration = Trainer.Prepare([signal.ToRecording()], settings);
            Split last = FoldPlan.For(calibration).Splits[^1];
            return Quantiser.ToImage(new ModelFitter(calibration, settings).Fit(last.Training).Design, withKnownAnswer: false);
        }

        CuedSignal Spoiled(int fromTrial)
        {
            var signal = new CuedSignal(trials: 20, rate: 125);
            signal.Labels.AsSpan(fromTrial).Reverse();
            Array.Reverse(signal["C3"], signal.At(fromTrial, -2), signal["C3"].Length - signal.At(fromTrial, -2));
            return signal;
        }

        byte[] clean = LastFold(new CuedSignal(trials: 20, rate: 125));
        Assert.Equal(clean, LastFold(Spoiled(16)));
        Assert.NotEqual(clean, LastFold(Spoiled(15)));
    }

    [Theory]
    [InlineData(1, null, "5 folds of contiguous trials")]
    [InlineData(2, null, "5 folds of contiguous trials")]
    [InlineData(3, null, "3 folds by run")]
    [InlineData(3, 5, "5 folds of contiguous trials")]
    [InlineData(8, null, "5 folds by run")]
    public void Folds_hold_out_each_trial_once_and_share_no_signal_with_their_training(int runs, int? folds, string description)
    {
        Calibration calibration = Trainer.Prepare(
            [.. Enumerable.Range(0, runs).Select(run => new CuedSignal(run, trials: 12, rate: 64).ToRecording($"run{run}"))],
            Calibrate.Csp);

        var plan = FoldPlan.For(calibration, folds);

        Assert.Equal(description, plan.Description);
        Assert.Equal(calibration.Trials, plan.Splits.SelectMany(split => split.Trials));
        Assert.All(plan.Splits, split =>
        {
            IEnumerable<(string, int)> Hops(Stretch stretch) => stretch.Hops.All().Select(hop => (stretch.Run.Name, hop));
            Assert.Empty(split.Training.Stretches.SelectMany(Hops).Intersect(split.HeldOut.SelectMany(Hops)));
            Assert.Equal(calibration.Trials.Except(split.Trials), split.Training.Trials);
        });
    }

    [Fact]
    public void Trials_split_from_one_block_share_a_fold()
    {
        int[] blocks = [0, 1, 1, 0, 0, 1];
        var signal = new CuedSignal(rate: 125, labels: [.. blocks.SelectMany(label => (int[])[label, label])], task: (0, 8));
        Recording Cut(int count) => signal.ToRecording(
            events: blocks.Take(count).Select((label, i) => new RecordingEvent(CuedSignal.Onset(2 * i), 16, signal.Codes[label])),
            options: new ReadOptions { Split = 2 });

        TrainingResult result = Trainer.Train([Cut(6)], Calibrate.Csp);

        Assert.Equal(48, result.Verdict.Trials);
        Assert.Equal(6, result.Validation.Folds.Sum(fold => fold.Trials.DistinctBy(held => held.Trial.Cue.Block).Count()));
        Assert.True(result.Verdict.Accuracy > 0.85);
        Assert.Contains(
            "Record more blocks", Assert.Throws<InputException>(() => Trainer.Train([Cut(2)], Calibrate.Csp)).Message);
    }

    [Fact]
    public void Many_trials_from_few_blocks_prove_little()
    {
        (int, double)[] trials = [.. Enumerable.Range(0, 80).Select(trial => (trial / 20 % 2, trial < 60 ? 1.0 : 0))];

        Assert.Equal(Grade.Good, Verdict.Of(trials).Grade);
        Assert.Equal(Grade.None, Verdict.Of(trials, trials.Select((_, trial) => trial / 20)).Grade);
    }

    [Theory]
    [InlineData(20, 20, 13, 13, "none")]
    [InlineData(20, 20, 14, 14, "weak")]
    [InlineData(20, 20, 15, 15, "good")]
    [InlineData(200, 200, 114, 114, "weak")]
    [InlineData(5, 5, 4, 4, "none")]
    [InlineData(90, 10, 90, 0, "none")]
    public void The_verdict_weighs_accuracy_against_the_number_of_trials(
        int first, int second, int firstRight, int secondRight, string name)
    {
        IEnumerable<(int, double)> Class(int label, int count, int right) =>
            Enumerable.Range(0, count).Select(trial => (label, trial < right ? 1.0 : 0));

        var verdict = Verdict.Of([.. Class(0, first, firstRight), .. Class(1, second, secondRight)]);

        Assert.Equal(name, verdict.Name);
        Assert.InRange(verdict.BalancedAccuracy, verdict.Interval.Low, verdict.Interval.High);
    }
}
