using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>Removes the directions along which other people's signals shift between sessions (Samek 2014, algorithm 2).</summary>
internal sealed class StationarySubspaceCsp()
    : PenalisedCsp("sscsp", "CSP that avoids what changes between other people's sessions", Removal, PerPerson, Removed)
{
    private static readonly HyperParameter Removal = Lambda with { Grid = ["100000"] };

    private static readonly HyperParameter PerPerson =
        HyperParameter.Count("directions", "the directions of shift taken from each other person", (1, 64), 1, 2, 3, 5, 10);

    private static readonly HyperParameter Removed =
        HyperParameter.Count("removed", "the common directions that are removed", (0, 63), 0, 1, 2, 3, 4, 6, 8, 10);

    public override MethodNeeds Needs => MethodNeeds.OthersWithTwoSessions;

    public override Settings Effective(Settings settings, TrialSet trials)
    {
        settings = settings.AtMost(PerPerson, trials.Channels.Count);
        int offered = settings.Count(PerPerson) * trials.Others.Count(other => other.HasTwoSessions);
        settings = settings.AtMost(Removed, Math.Min(offered, trials.Rank - 1));
        return settings.AtMost(Filters, trials.Rank - settings.Count(Removed));
    }

    protected override Func<Settings, Matrix<double>> Penalty(CappedTrials trials)
    {
        Eigen[] shifts = [.. trials.BorrowSessions().Select(person =>
            Eigen.Of(Symmetric.WithTrace(person.First.Sum, 1) - Symmetric.WithTrace(person.Second.Sum, 1)))];
        var common = Memo.Of((int perPerson) =>
            Eigen.Of(Dense.Mean([.. shifts.Select(shift => shift.Strongest(perPerson).Compose(_ => 1))])));
        return settings =>
        {
            var axes = common(settings.Count(PerPerson));
            int count = Math.Min(settings.Count(Removed), axes.Values.Count(value => value > Symmetric.RankTolerance));
            return count > 0 ? axes.Strongest(count).Compose(_ => 1) : Dense.Zero(axes.Values.Length, axes.Values.Length);
        };
    }
}
