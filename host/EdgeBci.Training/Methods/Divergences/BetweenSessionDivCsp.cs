using EdgeBci.Training.Methods.Csp;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>Penalises the divergence between other people's two sessions, class by class (Samek 2014, eq. 65).</summary>
internal sealed class BetweenSessionDivCsp()
    : RegularisedDivCsp("divcsp-bs", "divCSP with features that hold still between other people's sessions", Deflation, Beta)
{
    public override MethodNeeds Needs => MethodNeeds.OthersWithTwoSessions;

    protected override IReadOnlyList<DivergenceTerm> Penalty(CappedTrials trials, Settings settings) =>
        DivergenceTerm.MeanOfBothWays([.. trials.BorrowSessions().SelectMany(person =>
            person.First.Through(trials.Set.Whitener).ClassByClass(person.Second.Through(trials.Set.Whitener)))]);
}
