using EdgeBci.Training.Methods.Csp;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>Penalises the power that a filter passes from a recorded disturbance (Blankertz et al. 2008, eq. 3 and 4).</summary>
internal sealed class InvariantCsp() : PenalisedCsp("icsp", "CSP that ignores a recorded disturbance", Xi)
{
    // Cross-validation can miss the harm of a value above 0.5, so the grid ends there.
    private static readonly HyperParameter Xi =
        HyperParameter.Number("xi", "the disturbance's share of the denominator", (0, 0.999), HyperParameter.Tenths(0, 5));

    public override MethodNeeds Needs => MethodNeeds.Disturbance;

    protected override HyperParameter Selection => FilterChoice.Parameter with { Grid = [FilterChoice.Eigenvalue] };

    protected override Func<Settings, Matrix<double>> Penalty(CappedTrials trials) => _ => trials.Set.Disturbance!;

    protected override double ToLambda(double value) => value / (1 - value);
}
