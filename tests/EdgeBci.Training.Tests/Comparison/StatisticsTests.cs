using EdgeBci.Training.Comparison;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Training.Tests.Comparison;

public sealed class StatisticsTests
{
    // From SciPy 1.18.1: scipy.stats.wilcoxon(differences).pvalue. The second has ties and a zero.
    [Theory]
    [InlineData(new[] { 1.5, -0.5, 2.5, 3.1, 4.2, -1.1, 0.7, 5.3, 2.2, -0.2 }, 0.037109375)]
    [InlineData(new[] { 1.0, 1, -1, 2, 2, 3, 0, 4, -2, 5 }, 0.08203125)]
    public void The_signed_rank_test_matches_SciPy(double[] differences, double p) =>
        Assert.Equal(p, SignedRank.P(differences), 1e-12);

    [Fact]
    public void With_no_differences_or_one_nothing_is_significant() =>
        Assert.Equal((1, 1), (SignedRank.P([0, 0]), SignedRank.P([0.3])));

    [Fact]
    public void The_large_sample_form_carries_on_from_the_exact_one()
    {
        double[] differences = [.. Enumerable.Range(1, 200).Select(i => i % 7 < 3 ? -i : (double)i)];

        Assert.Equal(SignedRank.P(differences), SignedRank.P([.. differences, 0.5]), 0.003);
    }

    [Fact]
    public void Holm_steps_down_and_never_reorders() =>
        Assert.Equal([0.06, 0.06, 0.02, 0.03], SignedRank.Holm([0.04, 0.03, 0.005, 0.01]), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void Three_classes_have_their_own_chance_kappa_AUC_and_bits()
    {
        (int Label, double[] Means)[] trials =
            [(0, [2, -1, -1]), (0, [0, 1, -1]), (1, [-1, 2, -1]), (1, [-2, 3, -1]), (2, [-1, -1, 2]), (2, [1, -1, 0])];

        var three = Performance.Of(
            [.. trials.Select(trial => new TrialScore(new TimedCue(0, 0, trial.Label), 1) { Classes = 3 }.With(trial.Means))]);

        Assert.Equal(1 / 3.0, three.Chance);
        Assert.Equal(2 / 3.0, three.Accuracy, 1e-12);
        Assert.Equal(0.5, three.Kappa, 1e-12);
        Assert.Equal((0.875 + 1 + 1) / 3, three.Auc, 1e-12);
        Assert.Equal(1 / 3.0, three.Bits, 1e-12);
    }

    [Fact]
    public void A_large_bias_costs_accuracy_kappa_and_bits_and_leaves_the_AUC()
    {
        Performance With(double bias) => Performance.Of(
            [.. new[] { (0, -3), (0, -2), (0, -1), (0, 2), (1, 1), (1, 3), (1, 4), (1, 5) }
            .Select(trial => new TrialScore(new TimedCue(0, 0, trial.Item1), trial.Item2 + bias))]);

        Assert.Equal(new Performance(0.875, 0.75, 0.9375, 0.4564, 0.5), With(0) with { Bits = Math.Round(With(0).Bits, 4) });
        Assert.Equal(new Performance(0.5, 0, 0.9375, 0, 0.5), With(100));
    }

    [Fact]
    public void Parzen_windows_find_a_class_that_lies_on_both_sides_of_the_other()
    {
        int[] labels = [.. Enumerable.Range(0, 60).Select(trial => trial % 2)];
        var random = new Random(1);
        double[] split = [.. labels.Select((label, trial) => random.NextDouble() + (label * (trial % 4 == 1 ? 5 : -5)))];
        double[] noise = [.. labels.Select(_ => random.NextDouble())];

        var parzen = new Parzen([.. split.Select(value => (double[])[value])], labels);

        Assert.True(parzen.Score([0.5]) < 0 && parzen.Score([5.5]) > 0 && parzen.Score([-400]) > 0);
        Assert.InRange(Parzen.MutualInformation(split, labels), 0.7, 1);
        Assert.InRange(Parzen.MutualInformation(noise, labels), 0, 0.05);
    }
}
