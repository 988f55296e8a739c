using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>The sum to maximise.</summary>
/// <param name="Start">Alpha-sorted CSP filters, from which the search begins.</param>
internal sealed record DivergenceProblem(IReadOnlyList<DivergenceTerm> Terms, double Beta, Eigen Start);

/// <summary>A method whose filters maximise a sum of divergences (Samek 2014, chapter 7).</summary>
/// <param name="algorithm">The default: <see cref="Subspace"/> or <see cref="Deflation"/>.</param>
internal abstract class DivergenceMethod(string name, string summary, string algorithm, params HyperParameter[] own)
    : CappedMethod(name, summary)
{
    protected const string Subspace = "subspace";
    protected const string Deflation = "deflation";

    private static readonly HyperParameter Algorithm =
        HyperParameter.Choice("algorithm", "whether filters are found together or one at a time", Subspace, Deflation);

    public override IReadOnlyList<HyperParameter> Parameters => [.. own, Algorithm with { Grid = [algorithm] }, Filters, Cap];

    /// <summary>
    /// The symmetric divergence between the class means. With KL, its maximum spans CSP's filters (theorem 10).
    /// </summary>
    protected static DivergenceTerm[] Separation(ClassPair classes) =>
        DivergenceTerm.MeanOfBothWays((classes.First, classes.Second));

    protected sealed override Fitter Prepare(CappedTrials trials)
    {
        var problemFor = Problem(trials);
        return settings =>
        {
            if (problemFor(settings) is not { } problem)
            {
                return null;
            }

            var solver = new DivergenceSolver(problem.Terms, problem.Beta, problem.Start);
            int count = settings.Count(Filters);
            var filters = settings.Text(Algorithm) == Subspace ? solver.Subspace(count) : solver.Deflation(count);
            return filters is null ? null : new SpatialFit(filters);
        };
    }

    /// <summary>Does the work that candidates share. The result gives one's problem, or null where it has none.</summary>
    protected abstract Func<Settings, DivergenceProblem?> Problem(CappedTrials trials);
}
