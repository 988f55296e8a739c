using EdgeBci.Training.Methods.Csp;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// Rewards separating other people's classes too (Samek 2014, eq. 67). At lambda 1 the filters owe nothing to the wearer's
/// labels: they are the subject-independent filters of section 7.6.5.
/// </summary>
internal sealed class MultiSubjectDivCsp()
    : RegularisedDivCsp("divcsp-ms", "divCSP with filters that also work for other people", Subspace, Beta)
{
    public override MethodNeeds Needs => MethodNeeds.Others;

    protected override IReadOnlyList<DivergenceTerm> Penalty(CappedTrials trials, Settings settings) =>
        [.. DivergenceTerm.Scaled(DivergenceTerm.MeanOfBothWays([.. trials.BorrowAll().Select(p => (p.First, p.Second))]), -1)];

    protected override Func<double, ClassPair> Anchor(CappedTrials trials)
    {
        var others = ClassPair.Mean(trials.BorrowAll());
        return lambda => trials.Means.Toward(others, lambda);
    }
}
