using EdgeBci.Training.Numerics;
using static EdgeBci.Training.Tests.Numerics.Numbers;

namespace EdgeBci.Training.Tests.Numerics;

public sealed class ClassifierTests
{
    private static readonly int[] Labels = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1];

    private static readonly double[][] Features =
        [.. new Random(1).Gaussian(12, 3).ToRowArrays().Select((row, i) => row.Select(x => x + (4 * Labels[i])).ToArray())];

    [Fact]
    public void The_lda_boundary_lies_midway_however_unequal_the_classes()
    {
        var lda = Lda.Fit(Features, Labels);

        Assert.Equal(-Features[..9].Average(row => lda.Score(row)), Features[9..].Average(row => lda.Score(row)), 1e-9);
    }

    [Fact]
    public void Lda_copes_with_repeated_and_constant_features()
    {
        double[][] awkward = [.. Features.Select(row => new[] { row[0], row[0], 7, row[1] })];

        var lda = Lda.Fit(awkward, Labels);

        Assert.Equal(Labels, awkward.Select(row => lda.Score(row) > 0 ? 1 : 0));
    }

    [Fact]
    public void Lda_copes_with_one_trial_a_class()
    {
        var lda = Lda.Fit([[1, 2], [3, 1]], [0, 1]);

        Assert.True(lda.Score([1, 2]) < 0 && lda.Score([3, 1]) > 0);
    }

    [Fact]
    public void The_logistic_gradient_matches_finite_differences() =>
        AssertGradientMatchesFiniteDifferences(Logistic.Objective(Features, Labels, 0.3), [0.2, -0.4, 0.1, 0.5]);

    [Fact]
    public void The_minimiser_steps_back_from_outside_the_domain()
    {
        static double Barrier(double[] x, double[] gradient)
        {
            gradient[0] = 100 - (1 / x[0]);
            return (100 * x[0]) - Math.Log(x[0]);
        }

        Assert.Equal(0.01, Lbfgs.Minimise(Barrier, [0.05], 100, 1e-14).Point[0], 1e-6);
    }
}
