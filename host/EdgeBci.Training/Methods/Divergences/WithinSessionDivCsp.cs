using EdgeBci.Training.Methods.Csp;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// Penalises each chunk's divergence from its class mean (Samek 2014, eq. 64). A negative beta stresses single extreme trials.
/// By deflation at beta 0 it stands for KLCSP.
/// </summary>
internal sealed class WithinSessionDivCsp()
    : RegularisedDivCsp("divcsp-ws", "divCSP with features that hold still during the session", Deflation, SignedBeta, ChunkSize)
{
    private static readonly HyperParameter SignedBeta =
        Beta with { Grid = [.. Beta.Grid, MostNegative], Range = (-0.999, 10), Words = [MostNegative] };

    private static readonly HyperParameter ChunkSize = Chunk(1);

    protected override IReadOnlyList<DivergenceTerm> Penalty(CappedTrials trials, Settings settings) =>
        [.. Enumerable.Range(0, 2).SelectMany(label =>
        {
            var chunks = CappedTrials.Chunks(trials.Covariances(label), settings.Count(ChunkSize));
            return chunks.Select(chunk => new DivergenceTerm(0.5 / chunks.Length, chunk, trials.Means[label]));
        })];
}
