using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Methods.Divergences;
using EdgeBci.Training.Methods.Estimators;
using EdgeBci.Training.Methods.Penalties;
using EdgeBci.Training.Methods.Regression;

namespace EdgeBci.Training.Fitting;

/// <summary>Every method that works on one band.</summary>
internal static class MethodCatalogue
{
    public static IReadOnlyList<SpatialMethod> All { get; } =
    [
        new AutoMethod(),
        new PlainCsp(),
        new ShrinkageCsp(),
        new TikhonovCsp(),
        new SmoothCsp(),
        new McdeCsp(),
        new SsaCsp(),
        new InvariantCsp(),
        new StationaryCsp(),
        BorrowedCsp.Equally,
        BorrowedCsp.ByLikeness,
        new StationarySubspaceCsp(),
        new BetaGaussCsp(),
        new BetaWishartCsp(),
        new RobustDivCsp(),
        new WithinSessionDivCsp(),
        new BetweenSessionDivCsp(),
        new AcrossSubjectDivCsp(),
        new MultiSubjectDivCsp(),
        new RankTwoLogistic(),
        new TangentFilters(),
    ];

    public static SpatialMethod? TryFind(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <param name="alsoKnown">Names that the caller handles itself, for the message.</param>
    /// <exception cref="InputException">No method has that name.</exception>
    public static SpatialMethod Find(string name, params IEnumerable<string> alsoKnown) => TryFind(name)
        ?? throw new InputException(
            $"There is no method '{name}'. Choose from {string.Join(", ", alsoKnown.Concat(All.Select(known => known.Name)))}.");
}
