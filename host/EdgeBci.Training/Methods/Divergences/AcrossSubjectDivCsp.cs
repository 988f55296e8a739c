using EdgeBci.Training.Methods.Csp;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// Penalises the divergence between the wearer and each other person (Samek 2014, eq. 66). It compares class by class, as in
/// eq. 75, since recentring removes the pooled difference.
/// </summary>
internal sealed class AcrossSubjectDivCsp()
    : RegularisedDivCsp("divcsp-as", "divCSP with features that look like other people's", Deflation, Beta)
{
    public override MethodNeeds Needs => MethodNeeds.Others;

    protected override IReadOnlyList<DivergenceTerm> Penalty(CappedTrials trials, Settings settings) =>
        DivergenceTerm.MeanOfBothWays([.. trials.BorrowAll().SelectMany(trials.Means.ClassByClass)]);
}
