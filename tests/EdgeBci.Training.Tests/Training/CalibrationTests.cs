using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Validation;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Training;

public sealed class CalibrationTests
{
    [Theory]
    [InlineData(1, 1024)]
    [InlineData(2, 2048)]
    public void A_clean_calibration_gives_good_control_and_the_same_small_image_each_time(int format, int mostBytes)
    {
        var settings = new TrainingSettings { Format = format };
        TrainingResult result = Calibrate.On(settings, new CuedSignal());

        Assert.Equal(Grade.Good, result.Verdict.Grade);
        Assert.Equal(40, result.Verdict.Trials);
        Assert.Empty(result.Fit.Rejected);
        Assert.Empty(result.Warnings);
        Assert.InRange(result.Image.Length, 100, mostBytes);
        Assert.Equal(result.Image, Calibrate.On(settings, new CuedSignal()).Image);
        Assert.True(Calibrate.Accuracy(result.Image, new CuedSignal(seed: 2)) > 0.9);
    }

    [Fact]
    public void An_average_reference_trains_in_its_subspace_and_leaves_the_null_direction_alone()
    {
        var signal = new CuedSignal();
        for (int i = 0; i < signal["C3"].Length; i++)
        {
            double mean = signal.Microvolts.Average(channel => channel[i]);
            Array.ForEach(signal.Microvolts, channel => channel[i] -= mean);
        }

        TrainingResult result = Calibrate.On(signal);
        Matrix<double> filters = result.Fit.Bands[0].SensorFilters;

        Assert.Contains(result.Warnings.Texts(), warning => warning.Contains("rank 7 of 8"));
        Assert.True(result.Verdict.Accuracy > 0.9);
        Assert.True(filters.RowSums().AbsoluteMaximum() < 1e-3 * filters.InfinityNorm());
    }

    [Fact]
    public void A_bridged_pair_is_named()
    {
        var signal = new CuedSignal();
        signal["C3"].CopyTo(signal["Cz"], 0);

        TrainingResult result = Calibrate.On(signal);

        Assert.Contains(result.Warnings.Texts(), warning => warning.Contains("bridged: C3 and Cz."));
        Assert.Contains(result.Warnings.Texts(), warning => warning.Contains("rank 7 of 8"));
        Assert.True(result.Verdict.Accuracy > 0.9);
    }

    [Theory]
    [InlineData(0, "flat")]
    [InlineData(187_499.98, "railed")]
    public void A_dead_channel_is_named_and_left_out(double level, string fault)
    {
        TrainingResult result = Calibrate.On(new CuedSignal().Change((channel, value) => channel == 1 ? level : value));

        Assert.Contains(
            result.Warnings.Texts(), warning => warning.StartsWith($"FC4 is {fault} for 100%", StringComparison.Ordinal));
        Assert.Equal(CuedSignal.Montage.Except(["FC4"]), ModelFile.From(result.Image).Channels);
        Assert.True(result.Verdict.Accuracy > 0.9);
    }

    [Fact]
    public void A_noisy_channel_is_named()
    {
        TrainingResult result = Calibrate.On(new CuedSignal().Change((channel, value) => channel == 6 ? 30 * value : value));

        Assert.Contains(result.Warnings.Texts(), warning => warning.StartsWith("CPz is noisy", StringComparison.Ordinal));
        Assert.True(result.Verdict.Accuracy > 0.9);
    }

    [Fact]
    public void Spiked_and_railed_trials_are_listed_and_not_learned_but_still_scored()
    {
        var signal = new CuedSignal();
        Array.ForEach([3, 11, 30], trial => signal["CP3"][signal.At(trial, 2)] += 1200);
        Array.Fill(signal["Cz"], 187_499.98, signal.At(20, 1), 250);

        TrainingResult result = Calibrate.On(signal);

        Assert.Equal([4, 12, 21, 31], result.Fit.Rejected.Select(rejected => rejected.Trial.Number));
        Assert.EndsWith("most on CP3", result.Fit.Rejected[0].Reason, StringComparison.Ordinal);
        Assert.Equal("Cz railed", result.Fit.Rejected[2].Reason);
        Assert.Equal((36, 40), (result.Fit.Trials.Count, result.Verdict.Trials));
        Assert.Single(Calibrate.On(Calibrate.Csp with { RejectBursts = false }, signal).Fit.Rejected);
    }

    [Fact]
    public void Trials_across_a_gap_or_past_the_end_are_dropped_and_counted()
    {
        var signal = new CuedSignal();
        signal["C3"][signal.At(6, 2)] = double.NaN;
        Recording recording = signal.ToRecording(events: signal.Events.Append(new(CuedSignal.Onset(40) - 1, 4, "left")));

        TrainingResult result = Trainer.Train([recording], Calibrate.Csp);

        Assert.Equal(39, result.Verdict.Trials);
        Assert.Contains("Dropped 1 trial across a gap in the samples: trial 7 (run at 52.0 s).", result.Warnings.Texts());
        Assert.Contains("Dropped 1 trial past the end of the file: trial 41 (run at 323.0 s).", result.Warnings.Texts());
    }

    [Fact]
    public void Single_packets_lost_all_the_time_are_bridged()
    {
        CuedSignal signal = new CuedSignal().Change((_, value) => value + 100_000);
        for (int i = 100; i < signal["C3"].Length; i += 331)
        {
            Array.ForEach(signal.Microvolts, channel => channel[i] = double.NaN);
        }

        TrainingResult result = Calibrate.On(signal);

        Assert.Contains(
            result.Warnings.Texts(), warning => warning.StartsWith("40 trials lack a sample", StringComparison.Ordinal));
        Assert.Equal(40, result.Fit.Trials.Count);
        Assert.True(result.Verdict.Accuracy > 0.9);
    }

    [Fact]
    public void A_change_of_gains_between_runs_does_not_move_the_filters()
    {
        CuedSignal[] Runs() => [.. Enumerable.Range(1, 3).Select(seed => new CuedSignal(seed, trials: 14))];
        CuedSignal[] louder = Runs();
        louder[2].Change((_, value) => 4 * value);

        TrainingResult result = Calibrate.On(louder);
        Matrix<double> expected = Calibrate.On(Runs()).Fit.Bands[0].Fit.Filters;

        Assert.Empty(result.Fit.Rejected);
        Assert.True((result.Fit.Bands[0].Fit.Filters - expected).InfinityNorm() < 0.01);
    }

    [Fact]
    public void Runs_of_one_class_each_keep_their_difference_and_earn_a_warning()
    {
        TrainingResult result = Calibrate.On(
            [.. Enumerable.Range(0, 4)
                .Select(run => new CuedSignal(run, labels: [.. Enumerable.Repeat(run % 2, 6)], task: (-4, 4)))]);

        Assert.Contains(
            result.Warnings.Texts(), warning => warning.StartsWith("Most runs hold one class", StringComparison.Ordinal));
        Assert.True(result.Verdict.Accuracy > 0.9);
    }

    [Fact]
    public void An_interval_that_runs_into_the_next_cue_earns_a_warning() => Assert.Contains(
        Calibrate.On(Calibrate.Csp with { Interval = new(0.5, 9) }, new CuedSignal(trials: 20)).Warnings.Texts(),
        warning => warning.Contains("runs into the next cue"));

    [Theory]
    [InlineData(12, 0.5, 3)]
    [InlineData(22, 1.5, 4)]
    public void The_band_and_interval_are_found(double hertz, double start, double end)
    {
        var signal = new CuedSignal(rate: 125, hertz: hertz, during: 0.3, task: (start, end));

        var design = Calibrate.On(Calibrate.Csp with { ChooseBand = true, ChooseInterval = true, Folds = 2 }, signal).Fit.Design;

        Assert.InRange(hertz, design.Bands[0].LowHz, design.Bands[0].HighHz);
        Assert.InRange(PassBand.Of(design.Bands[0]).Width, 4, 16);
        Assert.Equal(start, design.Interval.Start, 0.51);
        Assert.Equal(end, design.Interval.End, 0.51);
    }

    [Fact]
    public void The_filter_bank_finds_a_rhythm_that_one_broad_band_misses()
    {
        var signal = new CuedSignal(rate: 125, hertz: 38, during: 0.6);

        TrainingResult bank = Calibrate.On(new TrainingSettings { Method = "fbcsp", Folds = 3 }, signal);

        Assert.Contains(bank.Fit.Design.Bands, band => band.LowHz == 36);
        Assert.All(bank.Fit.Bands, band => Assert.Equal(0, band.Fit.Filters.RowCount % 2));
        Assert.True(bank.Verdict.Accuracy > 0.9);
        Assert.True(Calibrate.On(signal).Verdict.Accuracy < 0.75);
    }
}
