using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>Penalises a filter's length (Samek 2014, 3.5).</summary>
internal sealed class TikhonovCsp() : PenalisedCsp("trcsp", "CSP that prefers small weights", Lambda)
{
    protected override Func<Settings, Matrix<double>> Penalty(CappedTrials trials) =>
        _ => Dense.Identity(trials.Set.Channels.Count);
}
