using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Csp;

/// <summary>For each class, filters by the falling share of their variance that the class owns.</summary>
internal sealed record CspSolution(Eigen First, Eigen Second)
{
    /// <summary>How much a robust estimator trusted each trial, from 0 to 1.</summary>
    public double[]? TrialWeights { get; init; }

    public CspSolution Through(Matrix<double> map) => this with { First = First.Through(map), Second = Second.Through(map) };
}

/// <summary>The eigenproblems of the CSP family. They are solved in the subspace that the classes span.</summary>
internal static class CspSolver
{
    /// <summary>eig(S1, S1 + S2). The second class's solution is the same one from the other end.</summary>
    public static CspSolution Solve(ClassPair classes)
    {
        var first = Eigen.Generalised(classes.First, classes.Sum);
        var reversed = first.Take(Enumerable.Range(0, first.Values.Length).Reverse());
        return new(first, reversed with { Values = [.. reversed.Values.Select(share => 1 - share)] });
    }

    /// <summary>
    /// eig(Sc, S1 + S2 + lambda K) for each class c, as a function of lambda (Samek 2014, eq. 11 and 12). The small end of one
    /// class's problem would favour what the penalty is meant to avoid, so each class has its own.
    /// </summary>
    public static Func<double, CspSolution> Penalised(ClassPair classes, Matrix<double> penalty)
    {
        // In this basis the denominator is diagonal for every lambda, so even a huge lambda costs no precision.
        var basis = Eigen.Generalised(penalty, classes.Sum);
        var rotated = classes.Through(basis.Vectors);
        return lambda =>
        {
            double[] scales = [.. basis.Values.Select(value => 1 / Math.Sqrt(1 + (lambda * Math.Max(value, 0))))];
            var map = Symmetric.ScaleRows(basis.Vectors, scales);
            Eigen Solved(int label) =>
                Eigen.Of(Symmetric.ScaleRows(Symmetric.ScaleRows(rotated[label], scales).Transpose(), scales)).Through(map);
            return new(Solved(0), Solved(1));
        };
    }
}
