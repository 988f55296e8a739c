using EdgeBci.Recordings;
using EdgeBci.Training.Methods;

namespace EdgeBci.Training.Fitting;

/// <summary>Every method that can be trained: those that work on one band, and the filter bank.</summary>
internal static class MethodMenu
{
    private static readonly FilterBank Bank = new();

    public static IReadOnlyList<SpatialMethod> All { get; } = [.. MethodCatalogue.All, Bank];

    /// <exception cref="InputException">No method has that name.</exception>
    public static SpatialMethod Find(string name) =>
        name.Trim().Equals(Bank.Name, StringComparison.OrdinalIgnoreCase) ? Bank : MethodCatalogue.Find(name, Bank.Name);

    /// <summary>Whether it learns from other people's recordings.</summary>
    public static bool Borrows(this SpatialMethod method) => method.Needs is MethodNeeds.Others or MethodNeeds.OthersWithTwoSessions;
}
