using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Methods.Divergences;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EdgeBci.Training.Tests.Numerics.Numbers;

namespace EdgeBci.Training.Tests.Methods;

public sealed class DivergenceTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 3)]
    [InlineData(0.01, 2)]
    [InlineData(0.5, 1)]
    [InlineData(2, 4)]
    [InlineData(-0.05, 3)]
    public void Gradients_match_finite_differences(double beta, int filters)
    {
        var (a, b, c) = (_random.Covariance(6, 30), _random.Covariance(6, 30), _random.Covariance(6, 30));
        DivergenceTerm[] terms = [.. DivergenceTerm.MeanOfBothWays((a, b)), new(-0.4, c, a)];
        var basis = Symmetric.Whitener(a + b).RemoveRow(0);

        AssertGradientMatchesFiniteDifferences(
            new DivergenceSum(terms, beta, filters).Evaluate, (_random.Gaussian(6, filters) / 3).Elements());
        AssertGradientMatchesFiniteDifferences(
            new SubspaceAscent(terms, beta, basis, filters).Negated, _random.Gaussian(5, filters).Elements());
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(-0.2)]
    public void The_beta_divergence_equals_its_defining_integral(double beta)
    {
        double integral = Integrate.GaussLegendre(
            x =>
            {
                var (p, q) = (Normal.PDF(0, Math.Sqrt(0.7), x), Normal.PDF(0, Math.Sqrt(0.4), x));
                return ((Math.Pow(p, beta) - Math.Pow(q, beta)) * p / beta)
                    - ((Math.Pow(p, beta + 1) - Math.Pow(q, beta + 1)) / (beta + 1));
            },
            -12,
            12,
            256);

        Assert.Equal(integral, Divergence(0.7, 0.4, beta), 1e-6);
    }

    [Fact]
    public void The_beta_divergence_tends_to_kl()
    {
        double kl = ((0.7 / 0.4) - 1 - Math.Log(0.7 / 0.4)) / 2;

        Assert.Equal(kl, Divergence(0.7, 0.4, 0), 1e-6);
        Assert.Equal(kl, Divergence(0.7, 0.4, 1e-5), 1e-5);
    }

    // Samek 2014, theorem 10. It speaks of the global maximum, and some starts end at a local one.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void From_random_starts_kl_divcsp_spans_the_alpha_sorted_csp_filters(int seed)
    {
        var set = Head.Rotated(8, seed).Session(6, 20, Head.Imagery(1));
        var classes = new CappedTrials(set, 1).Means;
        var whitener = Symmetric.InverseSqrt(classes.Sum);
        var ascent = new SubspaceAscent(DivergenceTerm.MeanOfBothWays((classes.First, classes.Second)), 0, whitener, 3);

        var best = Enumerable.Range(0, 12)
            .Select(_ => ascent.Climb(_random.Gaussian(8, 3), 500, 1e-14).Value)
            .MaxBy(top => top.Value);

        Assert.InRange(Degrees(best.Filters.Transpose() * whitener, set.Fit("csp filters=3").Filters), 0, 0.05);
    }

    [Theory]
    [InlineData("subspace")]
    [InlineData("deflation")]
    public void Regularised_filters_stay_uncorrelated(string algorithm)
    {
        var set = Head.Rotated(6, 1).Session(20, 30, Head.Imagery(2));

        var filters = set.Fit($"divcsp-ws lambda=0.8 beta=0.5 algorithm={algorithm}").Filters;

        var covariance = Dense.Congruence(filters, new CappedTrials(set, 1).Means.Sum);
        AssertNear(Symmetric.ScaleRows(Dense.Identity(4), covariance.Diagonal().ToArray()), covariance);
    }

    [Fact]
    public void The_most_negative_beta_is_set_by_the_most_extreme_term()
    {
        DivergenceTerm Term(double ratio) => new(1, Dense.Wrap(2, [1, 0, 0, ratio]), Dense.Identity(2));

        Assert.Equal(-0.1425, RegularisedDivCsp.MostNegativeBeta([Term(2), Term(7), Term(3)]), 1e-12);
    }

    private static double Divergence(double from, double to, double beta) =>
        new DivergenceSum([new(1, Dense.Wrap(1, [from]), Dense.Wrap(1, [to]))], beta, 1).Evaluate([1], [0]);
}
