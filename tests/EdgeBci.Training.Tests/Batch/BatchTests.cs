using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Batch;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Tests.Training;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Batch;

public sealed class BatchTests
{
    private static readonly Lazy<TrainingResult> Trained = new(() => Calibrate.On(new CuedSignal(rate: 125, during: 0.4)));
    private static readonly Matrix<double> Old = Dense.Scatter(Random(6, 30, 1)) / 30;

    public static TheoryData<string> Refitting =>
        [.. BatchMethod.All.Where(method => method.Refits).Select(method => method.Name)];

    [Fact]
    public void Normalise_exactly_undoes_a_transform_of_the_kind_in_Remark_4()
    {
        Matrix<double> whitener = Symmetric.InverseSqrt(Old), filters = Random(3, 6, 2);
        Matrix<double> transform = Dense.Scatter(Random(6, 9, 3)) * whitener;

        Matrix<double> adapted =
            BatchMethod.Find("normalise").Move(new BandShift(whitener, filters, Dense.Congruence(transform, Old)));

        Assert.True(((adapted * transform) - (filters * whitener)).InfinityNorm() < 1e-9);
    }

    [Fact]
    public void Fixed_pattern_keeps_the_patterns_and_moves_the_filters()
    {
        Matrix<double> whitener = Symmetric.InverseSqrt(Old), filters = Random(3, 6, 2), today = Dense.Scatter(Random(6, 20, 4));

        Matrix<double> adapted = BatchMethod.Find("fixed-pattern").Move(new BandShift(whitener, filters, today));

        Assert.True((Symmetric.Patterns(adapted, today) - Symmetric.Patterns(filters * whitener, Old)).InfinityNorm() < 1e-9);
        Assert.True((adapted - (filters * whitener)).InfinityNorm() > 0.5);
    }

    [Fact]
    public void The_residual_is_zero_where_the_patterns_hold_and_grows_as_they_move()
    {
        Matrix<double> patterns = Random(6, 6, 5);
        var residual = new TensorResidual(Shift(patterns, patterns).Calibration);
        double Size(double moved) => residual.Size(Shift(patterns, patterns + (moved * Random(6, 6, 6))).Trials);

        Assert.True(Size(0) < 1e-9);
        Assert.InRange(Size(0.02), 1e-3, Size(0.2) / 3);
    }

    [Fact]
    public void Algorithm_1_explains_more_of_a_moved_day_than_the_direct_residual()
    {
        Matrix<double> patterns = Random(6, 6, 5);
        BandShift same = Shift(patterns, patterns), moved = Shift(patterns, patterns + (0.1 * Random(6, 6, 6)));
        var residual = new TensorResidual(moved.Calibration);
        double Total(Matrix<double>[] residuals) => residuals.Sum(one => one.FrobeniusNorm());

        Assert.True(Total(residual.Iterated(same.Trials, same.Guesses)) < 0.01 * Total([.. same.Trials]));
        Assert.True(Total(residual.Iterated(moved.Trials, moved.Guesses)) < Total(residual.Direct(moved.Trials)) / 2);
    }

    [Theory]
    [MemberData(nameof(Refitting))]
    public void A_penalty_of_zero_gives_back_CSP_and_one_above_zero_moves_the_filters(string name)
    {
        Matrix<double> patterns = Random(6, 6, 5);
        BandShift shift = Shift(patterns, patterns + (0.3 * Random(6, 6, 6)));
        Matrix<double> plain =
            FilterChoice.Pick(CspSolver.Solve(shift.Calibration.Means), FilterChoice.Alpha, 2, shift.Calibration.Set);

        var refit = BatchMethod.Find(name).Refitter(shift, 2);

        Assert.True((refit(0) - plain.NormalizeRows(2)).InfinityNorm() < 1e-6);
        Assert.True((refit(1) - refit(0)).InfinityNorm() > 0.05);
    }

    [Fact]
    public void Normalise_mends_a_day_of_other_gains_and_the_runtime_does_not_correct_it_again()
    {
        CuedSignal Tomorrow(int seed) =>
            new CuedSignal(seed, rate: 125, during: 0.4).Change((channel, value) => channel == 2 ? 2.5 * value : value);

        byte[] adapted = Adapt("normalise", Tomorrow(2));

        Assert.True(Calibrate.Accuracy(Trained.Value.Image, Tomorrow(3), AdaptationMode.Off) < 0.7);
        Assert.True(Calibrate.Accuracy(adapted, Tomorrow(3), AdaptationMode.Off) > 0.95);
        Assert.True(Calibrate.Accuracy(adapted, Tomorrow(3), AdaptationMode.On) > 0.95);
    }

    [Theory]
    [InlineData("fixed-pattern", false)]
    [InlineData("tda-f", false)]
    [InlineData("direct-s", false)]
    [InlineData("direct-f", false)]
    [InlineData("nvcsp", false)]
    [InlineData("adaptive-scsp", false)]
    [InlineData("tda-s", true)] // Algorithm 1 takes a source that stays put for one of its own, and leaves it no residual.
    public void A_new_source_that_spoils_plain_CSP_is_adapted_away(string name, bool wanders)
    {
        CuedSignal Tomorrow(int seed) =>
            WithSourceNearC3(new CuedSignal(seed, rate: 125, during: 0.4), new Random(seed), wanders);
        double before = Calibrate.Accuracy(Trained.Value.Image, Tomorrow(3), AdaptationMode.Off);

        double after = Calibrate.Accuracy(Adapt(name, Tomorrow(2)), Tomorrow(3), AdaptationMode.Off);

        Assert.True(after >= before + 0.1, $"from {before} to {after}");
    }

    [Fact]
    public void The_new_day_s_labels_change_nothing()
    {
        CuedSignal honest = new(2, rate: 125), lying = new(2, rate: 125);
        new Random(1).Shuffle(lying.Labels);

        Assert.Equal(Adapt("tda-s", honest), Adapt("tda-s", lying));
    }

    [Theory]
    [InlineData("normalise")]
    [InlineData("direct-s")]
    public void An_adapted_model_keeps_a_version_that_is_not_the_newest(string method)
    {
        const int Other = ModelFormat.NewestVersion + 1;

        ModelDesign adapted = Adapt(method, new CuedSignal(2, rate: 125),
            Trained.Value.Fit.Design with { Schedule = Trained.Value.Fit.Design.Schedule with { Format = Other } });

        Assert.Equal(Other, adapted.Version);
    }

    [Fact]
    public void The_file_beside_the_model_comes_back_and_no_damage_to_it_goes_unnoticed()
    {
        var model = ModelFile.From(Trained.Value.Image);
        var memory = Trained.Value.Fit.Memory.Moved(Trained.Value.Fit.Design, model.Design);
        byte[] bytes = Trained.Value.Files.Memory;

        var read = ParseTrials(bytes, model, "it");

        Assert.Equal(memory.Labels, read.Labels);
        Assert.True((read.Covariances[0][^1] - memory.Covariances[0][^1]).InfinityNorm() < 1e-5);
        Assert.Contains("another model", Assert.Throws<InputException>(() =>
            ParseTrials(bytes, ModelFile.From(SampleModel.Image()), "it")).Message);
        Assert.All(Enumerable.Range(0, bytes.Length).Where(place => place < 70 || place % 97 == 0), place =>
        {
            Assert.Throws<InputException>(() => ParseTrials(bytes[..place], model, "it"));
            Assert.Throws<InputException>(() =>
                ParseTrials([.. bytes[..place], (byte)(bytes[place] ^ 0x10), .. bytes[(place + 1)..]], model, "it"));
        });
    }

    private static Matrix<double> Random(int rows, int columns, int seed) => Matrix<double>.Build.Random(rows, columns, seed);

    private static CuedSignal WithSourceNearC3(CuedSignal signal, Random random, bool wanders)
    {
        string[] around = ["FC3", "CP3", "Cz", "CPz", "FC4"];
        double[] pattern = [];
        for (int i = 0; i < signal["C3"].Length; i++)
        {
            if (i % 1000 == 0)
            {
                double strength = 0.4 * random.NextDouble();
                pattern = [.. around.Select(_ => wanders ? random.NextDouble() - 0.5 : strength)];
            }

            double source = 300 * (random.NextDouble() - 0.5);
            foreach ((string channel, double weight) in around.Zip(pattern))
            {
                signal[channel][i] += weight * source;
                signal["C3"][i] += (wanders ? 0.4 : 0.2) * weight * source;
            }
        }

        return signal;
    }

    private static byte[] Adapt(string method, CuedSignal signal) =>
        Quantiser.ToImage(Adapt(method, signal, Trained.Value.Fit.Design));

    private static ModelDesign Adapt(string method, CuedSignal signal, ModelDesign model)
    {
        Run run = Session.Read([signal.ToRecording()], ClassMap.Parse("left,right"), null, null).Runs[0];
        var day = new NewDay(model, Trained.Value.Fit.Memory, [new Stretch(run, run.Whole)]);
        return new BatchAdapter(day, BatchMethod.Find(method)).Adapt().Design;
    }

    // Independent sources, one a column of the patterns, whose variances differ between the classes and from trial to trial.
    private static BandShift Shift(Matrix<double> calibration, Matrix<double> today)
    {
        var random = new Random(7);
        int[] labels = [.. Enumerable.Range(0, 30).Select(trial => trial % 2)];
        double Variance(int label, int source) =>
            (1 + (((2 * label) - 1) * (source - 2.3) / 4)) * (0.8 + (0.4 * random.NextDouble()));
        Matrix<double>[] Trials(Matrix<double> patterns) => [.. labels.Select(label => Dense.Congruence(
            patterns,
            Matrix<double>.Build.DenseOfDiagonalArray([.. Enumerable.Range(0, 6).Select(source => Variance(label, source))])))];
        Matrix<double>[] before = Trials(calibration), after = Trials(today);
        Matrix<double> whitener = Symmetric.InverseSqrt(Dense.Mean(before));
        return new BandShift(whitener, Dense.Identity(6), Dense.Mean(after)) { Trials = after, Guesses = labels }
            .WithCalibration(labels, [.. before.Select(trial => Dense.Congruence(whitener, trial))]);
    }

    private static CalibrationMemory ParseTrials(byte[] bytes, ModelFile model, string name) =>
        CalibrationMemory.Of(SideFile.Parse(bytes, model, name), model, name);
}
