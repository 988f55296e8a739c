namespace EdgeBci.Training.Methods.Csp;

/// <summary>Common spatial patterns (Samek 2014, eq. 7 to 9).</summary>
internal sealed class PlainCsp() : CspVariant("csp", "Common spatial patterns")
{
    protected override Func<Settings, CspSolution?> Solver(CappedTrials trials)
    {
        var solution = CspSolver.Solve(trials.Means);
        return _ => solution;
    }
}
