using EdgeBci.Training.Methods.Csp;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>CSP that also keeps w' K w small, for a penalty K in sensor space (Samek 2014, eq. 11 and 12).</summary>
/// <param name="weight">The hyper-parameter that says how much the penalty counts.</param>
/// <param name="shape">The hyper-parameters that K depends on.</param>
internal abstract class PenalisedCsp(string name, string summary, HyperParameter weight, params HyperParameter[] shape)
    : CspVariant(name, summary, [weight, .. shape])
{
    protected static HyperParameter Lambda { get; } =
        HyperParameter.Number("lambda", "the penalty's weight", (0, 1e6), HyperParameter.ZeroAndPowersOfTwo(-10, 0));

    protected sealed override Func<Settings, CspSolution?> Solver(CappedTrials trials)
    {
        var penalty = Penalty(trials);
        var problem = Memo.Of(shape, settings => CspSolver.Penalised(trials.Means, trials.CarryOver(penalty(settings))));
        var plain = CspSolver.Solve(trials.Means);
        return settings => settings.Number(weight) == 0 ? plain : problem(settings)(ToLambda(settings.Number(weight)));
    }

    /// <summary>K: channels x channels, positive semidefinite, at any scale.</summary>
    protected abstract Func<Settings, Matrix<double>> Penalty(CappedTrials trials);

    protected virtual double ToLambda(double value) => value;
}
