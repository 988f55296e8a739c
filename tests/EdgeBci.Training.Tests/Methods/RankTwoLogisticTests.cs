using EdgeBci.Training.Methods.Regression;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using static EdgeBci.Training.Tests.Numerics.Numbers;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>The claims are those of Tomioka et al. 2006.</summary>
public sealed class RankTwoLogisticTests
{
    private const string Call = "rank2-lr ridge=0.01";

    private readonly Head _head = Head.Rotated(5, 1);

    [Fact]
    public void The_gradient_matches_finite_differences()
    {
        var trials = _head.Session(10, 30, Head.Imagery(2)).Trials;
        var objective = RankTwoLogistic.Objective([.. trials.Select(t => t.Covariance)], [.. trials.Select(t => t.Label)], 0.1);

        AssertGradientMatchesFiniteDifferences(objective, new Random(1).Gaussian(11, 1).Elements());
    }

    [Fact]
    public void It_scores_plain_variances_with_whitened_filters_at_right_angles_as_in_lemma_3()
    {
        var fit = _head.Session(40, 60, Head.Imagery(1.5)).Fit(Call);

        Assert.False(fit.LogFeatures);
        Assert.Equal([-1, 1], fit.Weights.Select(weight => Math.Sign(weight)));
        AssertNear(Dense.Identity(2), Dense.Scatter(fit.Filters), 5e-3);
    }

    [Fact]
    public void Mixing_the_channels_leaves_its_sources_as_they_were_as_in_remark_1()
    {
        var recording = _head.Record(40, 60, Head.Imagery(1.5));
        var mixing = new Random(2).Gaussian(5, 5);

        var plain = Head.Calibrate(recording).SensorFilters(Call);
        var mixed = Head.Calibrate(recording.Select(trial => (trial.Label, mixing * trial.Samples))).SensorFilters(Call);

        AssertNear(Eigen.WithFixedSigns(plain), Eigen.WithFixedSigns(mixed * mixing), 1e-4);
    }

    [Fact]
    public void A_ridge_that_would_leave_a_constant_score_keeps_the_starting_filters()
    {
        var set = _head.Session(41, 60, Head.Imagery(2));

        var fit = set.Fit("rank2-lr ridge=100");

        Assert.InRange(Degrees(set.Fit("csp filters=2 select=eigenvalue").Filters, fit.Filters), 0, 0.01);
        Assert.InRange(set.Accuracy(fit, _head.Session(60, 60, Head.Imagery(2))), 0.95, 1);
    }

    // CSP ranks a source by its class means, and so prefers one that is strong in a few trials. The loss counts every trial.
    [Fact]
    public void Fitting_to_the_loss_beats_two_csp_filters() => Fitting.AssertBeats("rank2-lr", "csp filters=2", 0.1, seed =>
    {
        var (head, random) = (Head.Rotated(6, seed), new Random(seed));
        SourcePower power = (source, label, trial) =>
            source == 2 + label && random.NextDouble() < 0.2 ? 12 : Head.Imagery(1.6)(source, label, trial);
        return (head.Session(80, 150, power), head.Session(100, 150, power));
    });
}
