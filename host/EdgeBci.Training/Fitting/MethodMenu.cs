using EdgeBci.Training.Methods;

namespace EdgeBci.Training.Fitting;

/// <summary>Every method that can be trained: those that work on one band, and the filter bank.</summary>
internal static class MethodMenu
{
    public static FilterBank Bank { get; } = new();

    public static IReadOnlyList<SpatialMethod> All { get; } = [.. MethodCatalogue.All, Bank];

    /// <param name="alsoKnown">Names that the caller handles itself, for the message.</param>
    /// <exception cref="InputException">No method has that name.</exception>
    public static SpatialMethod Find(string name, params string[] alsoKnown) =>
        name.Trim().Equals(Bank.Name, StringComparison.OrdinalIgnoreCase)
            ? Bank
            : MethodCatalogue.Find(name, [.. alsoKnown, Bank.Name]);

    /// <summary>Whether it learns from other people's recordings.</summary>
    public static bool Borrows(this SpatialMethod method) =>
        method.Needs is MethodNeeds.Others or MethodNeeds.OthersWithTwoSessions;
}
