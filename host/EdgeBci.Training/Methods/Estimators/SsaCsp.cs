using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>
/// Stationary subspace analysis, then CSP in what is left (Samek 2014, 3.5). A chunk's KL divergence from its class mean is
/// taken to second order, which makes the analysis one eigenproblem for every number of directions removed.
/// </summary>
internal sealed class SsaCsp() : CspVariant("ssa-csp", "CSP after removing the least stationary sources", Removed, ChunkSize)
{
    private static readonly HyperParameter Removed =
        HyperParameter.Count("removed", "the directions that are removed", (0, 63), Enumerable.Range(0, 23));

    private static readonly HyperParameter ChunkSize = Chunk(1);

    public override Settings Effective(Settings settings, TrialSet trials)
    {
        settings = base.Effective(settings, trials);
        return settings.AtMost(Removed, trials.Rank - settings.Count(Filters));
    }

    protected override Func<Settings, CspSolution?> Solver(CappedTrials trials)
    {
        var sources = Memo.Of((int chunkSize) => LeastStationaryFirst(trials, chunkSize));
        return settings =>
        {
            var all = sources(settings.Count(ChunkSize));
            int removed = Math.Min(settings.Count(Removed), all.Values.Length - 1);
            var kept = all.Take(Enumerable.Range(removed, all.Values.Length - removed));
            return CspSolver.Solve(trials.Means.Through(kept.Vectors)).Through(kept.Vectors);
        };
    }

    // Each class is compared with its own mean, or the difference between classes would count as a change.
    private static Eigen LeastStationaryFirst(CappedTrials trials, int chunkSize)
    {
        var whitener = Symmetric.Whitener(trials.Means.Sum);
        var spread = ClassPair.Of(label => Dense.Mean([.. CappedTrials.Chunks(trials.Covariances(label), chunkSize)
            .Select(chunk => Dense.Scatter(Dense.Congruence(whitener, chunk - trials.Means[label])))]));
        return Eigen.Of(spread.Sum).Through(whitener);
    }
}
