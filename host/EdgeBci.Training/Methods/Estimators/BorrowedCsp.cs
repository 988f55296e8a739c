using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>Shrinks each class's covariance toward a weighted mean of other people's (Samek 2014, eq. 15).</summary>
/// <param name="weight">How much another person's class covariance counts, given theirs and then the wearer's.</param>
internal sealed class BorrowedCsp(string name, string summary, Func<Matrix<double>, Matrix<double>, double> weight)
    : CspVariant(name, summary, Lambda)
{
    private static readonly HyperParameter Lambda = HyperParameter.Number(
        "lambda", "the share of the other people", (0, 1), [0, 1e-5, 1e-4, 1e-3, 1e-2, .. HyperParameter.Tenths(1, 10)]);

    public static BorrowedCsp Equally => new("covcsp", "CSP that borrows other people's covariances", (_, _) => 1);

    /// <summary>Eq. 16.</summary>
    public static BorrowedCsp ByLikeness => new(
        "klcovcsp", "CSP that borrows most from the most similar people", (theirs, own) => 1 / Math.Max(Kl(theirs, own), 1e-9));

    public override MethodNeeds Needs => MethodNeeds.Others;

    protected override Func<Settings, CspSolution?> Solver(CappedTrials trials)
    {
        var others = trials.BorrowAll();
        var target = ClassPair.Of(label =>
        {
            double[] weights = [.. others.Select(other => weight(other[label], trials.Means[label]))];
            return Dense.WeightedSum(others.Select((other, i) => (weights[i] / weights.Sum(), other[label])));
        });
        return settings => CspSolver.Solve(trials.Means.Toward(target, settings.Number(Lambda)));
    }

    // The floor keeps it finite for a person with a dead channel.
    private static double Kl(Matrix<double> theirs, Matrix<double> own) =>
        Eigen.Generalised(theirs, own).Values.Sum(ratio => ratio - 1 - Math.Log(Math.Max(ratio, 1e-6))) / 2;
}
