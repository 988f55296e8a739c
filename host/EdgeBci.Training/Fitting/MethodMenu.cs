using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Auto;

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

    /// <summary>Whether it learns from other people under these settings. Auto can, in format 2, but does not need to.</summary>
    public static bool UsesOthers(this SpatialMethod method, TrainingSettings settings) =>
        method.Borrows() || (method is AutoMethod && settings is { Format: > 1, Others: not null });

    /// <summary>Whether it needs other people's recordings.</summary>
    public static bool Borrows(this SpatialMethod method) =>
        method.Needs is MethodNeeds.Others or MethodNeeds.OthersWithTwoSessions;
}
