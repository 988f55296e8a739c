namespace EdgeBci.Training.Methods.Csp;

/// <summary>A method that is CSP with other class covariances, or with a penalty.</summary>
/// <param name="own">The hyper-parameters that it adds to those of CSP.</param>
internal abstract class CspVariant(string name, string summary, params HyperParameter[] own) : CappedMethod(name, summary)
{
    public override IReadOnlyList<HyperParameter> Parameters => [.. own, Filters, Selection, Cap];

    protected virtual HyperParameter Selection => FilterChoice.Parameter;

    protected sealed override Fitter Prepare(CappedTrials trials)
    {
        var solve = Solver(trials);
        return settings => solve(settings) is { } solution
            ? new SpatialFit(FilterChoice.Pick(solution, settings.Text(Selection), settings.Count(Filters), trials.Set))
            {
                TrialWeights = solution.TrialWeights,
            }
            : null;
    }

    /// <summary>Does the work that candidates share. The result solves for one, or gives null where the method breaks.</summary>
    protected abstract Func<Settings, CspSolution?> Solver(CappedTrials trials);
}
