using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>Each penalty, on channels that are strongly correlated, so that recentring would hide one built after it.</summary>
public sealed class PenaltyStrengthTests
{
    private static readonly TrialSet Set = Build();

    public static TheoryData<string, string, string> Penalties => new()
    {
        { "shrink-csp", "gamma=0", "gamma=0.3" },
        { "trcsp", "lambda=0", "lambda=0.5" },
        { "srcsp radius=0.4", "lambda=0", "lambda=0.5" },
        { "mcde-csp", "support=1", "support=0.5" },
        { "ssa-csp", "removed=0", "removed=3" },
        { "icsp select=alpha", "xi=0", "xi=0.5" },
        { "scsp chunk=1", "lambda=0", "lambda=1" },
        { "covcsp", "lambda=0", "lambda=0.5" },
        { "klcovcsp", "lambda=0", "lambda=0.5" },
        { "sscsp directions=2", "removed=0", "removed=2" },
        { "beta-gauss-csp", "beta=0", "beta=0.25" },
        { "beta-wishart-csp", "beta=0", "beta=2^-4" },
        { "divcsp", "beta=means", "beta=0.5" },
        { "divcsp algorithm=deflation", "beta=means", "beta=0.5" },
        { "divcsp-ws beta=0", "lambda=0", "lambda=0.9" },
        { "divcsp-ws beta=negative", "lambda=0", "lambda=0.9" },
        { "divcsp-ws beta=0 algorithm=subspace", "lambda=0", "lambda=0.9" },
        { "divcsp-bs beta=0", "lambda=0", "lambda=0.5" },
        { "divcsp-as beta=0", "lambda=0", "lambda=0.5" },
        { "divcsp-ms beta=0", "lambda=0", "lambda=0.5" },
    };

    [Theory]
    [MemberData(nameof(Penalties))]
    public void At_zero_it_is_csp_and_above_zero_it_moves_the_filters(string method, string off, string on)
    {
        var csp = Filters("csp");

        Numbers.AssertNear(csp, Filters($"{method} {off}"), 1e-6);
        Assert.InRange(Numbers.Degrees(csp, Filters($"{method} {on}")), 5, 90);
    }

    // These take another path than zero does, so they show that the method joins CSP smoothly.
    [Theory]
    [InlineData("trcsp lambda=1e-12")]
    [InlineData("scsp chunk=1 lambda=1e-12")]
    [InlineData("beta-gauss-csp beta=1e-12")]
    [InlineData("beta-wishart-csp beta=1e-12")]
    [InlineData("divcsp-ws beta=0 lambda=1e-12")]
    public void Just_above_zero_it_is_still_csp(string call) => Numbers.AssertNear(Filters("csp"), Filters(call), 1e-6);

    private static Matrix<double> Filters(string call) => Set.Fit($"{call} filters=2 cap=off").Filters;

    private static TrialSet Build()
    {
        var random = new Random(1);
        TrialSet Session() => new Head(random.Gaussian(8, 8), random).Session(
            40, 60, (source, label, trial) => Head.Imagery(2)(source, label, trial) * Math.Exp(Normal.Sample(random, 0, 0.7)));
        return Session() with
        {
            Disturbance = Dense.Scatter(random.Gaussian(8, 2)),
            Others = [new(Session(), Session()), new(Session(), Session())],
        };
    }
}
