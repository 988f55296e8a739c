using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Methods.Estimators;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

public sealed class OutlierTests
{
    private static readonly int[] BadTrials = [2, 7, 14, 19, 28, 33];

    [Theory]
    [InlineData("mcde-csp")]
    [InlineData("beta-gauss-csp")]
    [InlineData("beta-wishart-csp")]
    [InlineData("divcsp")]
    [InlineData("divcsp algorithm=deflation")]
    public void A_robust_method_beats_csp_when_some_trials_hold_artefacts(string method) =>
        Fitting.AssertBeats($"{method} filters=2", "csp filters=2 cap=off", by: 0.2, Contaminated);

    [Theory]
    [InlineData("mcde-csp support=0.75")]
    [InlineData("beta-gauss-csp beta=0.25")]
    [InlineData("beta-wishart-csp beta=2^-5")]
    public void The_trials_with_artefacts_get_the_least_weight(string call)
    {
        double[] weights = Contaminated(1).Training.Fit(call).TrialWeights;

        Assert.Equal(BadTrials, Enumerable.Range(0, weights.Length).OrderBy(i => weights[i]).Take(BadTrials.Length).Order());
    }

    // The appendix's form of the correction term gives a bias of several percent here.
    [Fact]
    public void The_wishart_estimate_is_unbiased_on_clean_trials()
    {
        var random = new Random(1);
        Matrix<double>[] trials = [.. Enumerable.Range(0, 1500).Select(_ => random.Covariance(4, 20))];

        Numbers.AssertNear(Dense.Identity(4), BetaWishartCsp.Estimator(trials)(0.25, 20).Covariance, 0.02);
    }

    [Fact]
    public void The_gaussian_estimate_is_unbiased_on_clean_samples()
    {
        var samples = CleanSamples(4, 5000);

        Numbers.AssertNear(samples.Mean, BetaGaussCsp.Estimate(samples, 0.25).Covariance, 0.02);
    }

    [Fact]
    public void Distances_and_scatter_match_their_definitions()
    {
        var random = new Random(2);
        var samples = random.Gaussian(19, 30);
        var set = new TrialSet([], Dense.Identity(19), [Unwhitened(0, samples), Unwhitened(1, samples)], 30);
        var (inverse, weights) = (random.Covariance(19, 40), random.Gaussian(30, 1).Elements());

        var subject = new ClassSamples(new CappedTrials(set, double.PositiveInfinity), 0, Dense.Identity(19));

        Numbers.AssertNear((samples.Transpose() * inverse * samples).Diagonal().ToArray(), subject.SquaredDistances(inverse));
        Numbers.AssertNear(samples * Symmetric.ScaleRows(samples.Transpose(), weights), subject.Scatter(weights));
    }

    private static Trial Unwhitened(int label, Matrix<double> samples)
    {
        var covariance = Dense.Scatter(samples) / samples.ColumnCount;
        return new(label, covariance, new(covariance), () => samples);
    }

    private static ClassSamples CleanSamples(int channels, int length) => new(
        new CappedTrials(Head.Rotated(channels, 1).Session(8, length, Head.Imagery(1)), double.PositiveInfinity),
        0,
        Dense.Identity(channels));

    // After Samek 2014, 6.4.1: in each bad trial one source is ten times its usual size.
    private static (TrialSet Training, TrialSet Test) Contaminated(int seed)
    {
        var head = Head.Rotated(8, seed);
        var clean = Head.Imagery(1.6);
        SourcePower dirty = (source, label, trial) =>
            source >= 2 && BadTrials[source - 2] == trial ? 100 : clean(source, label, trial);
        var set = head.Session(40, 100, clean);
        var spoilt = head.Record(40, 100, dirty).Select(trial => Unwhitened(trial.Label, set.Whitener * trial.Samples));

        // The trainer's reference resists artefacts, so the clean session's whitener stands for it.
        return (set with { Trials = [.. spoilt] }, head.Session(100, 100, clean));
    }
}
