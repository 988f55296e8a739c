using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Training.Batch;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;

namespace EdgeBci.Training.Comparison;

/// <summary>A method with its hyper-parameters, as one entry of a comparison.</summary>
/// <param name="Name">With the value, where a hyper-parameter is swept: "trcsp(lambda=0.5)".</param>
/// <param name="Swept">That value.</param>
internal sealed record MethodEntry(
    string Name, SpatialMethod Method, IReadOnlyDictionary<string, string> HyperParameters, string? Swept)
{
    /// <summary>Filter-bank CSP under its paper's classifier, which runs on the host only.</summary>
    public const string ParzenName = "fbcsp-nbpw";

    public bool UsesParzen => Name.StartsWith(ParzenName, StringComparison.Ordinal);
}

/// <summary>How a model meets the test session: a mode of the runtime, or a batch adaptation followed by no more.</summary>
internal sealed record AdaptationEntry(
    string Name, AdaptationMode Mode, BatchMethod? Batch = null, double? Mu = null, string? Swept = null);

/// <summary>What to compare. The first method under the first adaptation is the baseline of the tests.</summary>
/// <param name="Swept">The hyper-parameter that entries differ in, if any.</param>
internal sealed record ComparisonPlan(
    IReadOnlyList<MethodEntry> Methods, IReadOnlyList<AdaptationEntry> Adaptations, TrainingSettings Settings, string? Swept)
{
    private const string Everything = "all";

    private static readonly AdaptationMode[] Modes = [AdaptationMode.On, AdaptationMode.Off, AdaptationMode.Bias, AdaptationMode.Covariance];

    public static IEnumerable<string> MethodNames => MethodMenu.All.Select(method => method.Name).Append(MethodEntry.ParzenName);

    public static IEnumerable<string> AdaptationNames => Modes.Select(Name).Concat(BatchMethod.All.Select(method => method.Name));

    /// <summary>A batch adaptation takes the first half of each test session, so every entry is then scored on the second.</summary>
    public bool SecondHalfOnly => Adaptations.Any(adaptation => adaptation.Batch is not null);

    /// <param name="settings">Each of its hyper-parameters goes to the methods and adaptations that have one of that name.</param>
    /// <param name="sweep">A hyper-parameter, and the values that each get an entry.</param>
    /// <exception cref="InputException">A name or a value is not known.</exception>
    public static ComparisonPlan Of(
        IEnumerable<string> methods, IEnumerable<string> adaptations, TrainingSettings settings, (string Name, string[] Values)? sweep = null)
    {
        var plan = new ComparisonPlan(
            [.. Expand(methods, MethodNames).SelectMany(name => MethodEntries(name, settings.HyperParameters, sweep)).DistinctBy(e => e.Name)],
            [.. Expand(adaptations, AdaptationNames).SelectMany(name => AdaptationEntries(name, settings.HyperParameters, sweep)).DistinctBy(e => e.Name)],
            settings,
            sweep?.Name);
        string[] known =
        [
            .. plan.Methods.SelectMany(entry => entry.Method.Parameters, (_, parameter) => parameter.Name).Distinct(),
            .. plan.Adaptations.Where(entry => entry.Batch is { Refits: true }).Take(1).Select(_ => BatchMethod.Mu.Name),
        ];
        return settings.HyperParameters.Keys.Append(sweep?.Name).FirstOrDefault(name => name is not null && !known.Any(own => Same(own, name))) is { } stray
            ? throw new InputException($"Nothing that is compared has a hyper-parameter '{stray}'. They have {string.Join(", ", known)}.")
            : plan;
    }

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static string Name(AdaptationMode mode) => mode.ToString().ToLowerInvariant();

    private static IEnumerable<string> Expand(IEnumerable<string> names, IEnumerable<string> all) =>
        names.SelectMany(name => Same(name, Everything) ? all : [name.ToLowerInvariant()]);

    // One set of hyper-parameters for each value of the sweep, if the entry has the swept one.
    private static IEnumerable<(string Suffix, string? Value, Dictionary<string, string> Given)> Variants(
        IEnumerable<HyperParameter> own, IReadOnlyDictionary<string, string> given, (string Name, string[] Values)? sweep)
    {
        Dictionary<string, string> fixedOnes = new(
            given.Where(pair => own.Any(parameter => Same(parameter.Name, pair.Key))), StringComparer.OrdinalIgnoreCase);
        return sweep is var (name, values) && own.Any(parameter => Same(parameter.Name, name))
            ? values.Select(value => ($"({name}={value})", (string?)value, new Dictionary<string, string>(fixedOnes, fixedOnes.Comparer) { [name] = value }))
            : [("", null, fixedOnes)];
    }

    private static IEnumerable<MethodEntry> MethodEntries(string name, IReadOnlyDictionary<string, string> given, (string, string[])? sweep)
    {
        SpatialMethod method = name == MethodEntry.ParzenName ? MethodMenu.Bank : MethodMenu.Find(name, MethodEntry.ParzenName, Everything);
        foreach (var (suffix, value, own) in Variants(method.Parameters, given, sweep))
        {
            method.Resolve(own);
            yield return new MethodEntry(name + suffix, method, own, value);
        }
    }

    private static IEnumerable<AdaptationEntry> AdaptationEntries(string name, IReadOnlyDictionary<string, string> given, (string, string[])? sweep) =>
        BatchMethod.TryFind(name) is { } batch
            ? Variants(batch.Refits ? [BatchMethod.Mu] : [], given, sweep)
                .Select(variant => new AdaptationEntry(batch.Name + variant.Suffix, AdaptationMode.Off, batch, batch.GivenMu(variant.Given), variant.Value))
            : Modes.Any(mode => Name(mode) == name) ? [new AdaptationEntry(name, Modes.First(mode => Name(mode) == name))]
            : throw new InputException($"There is no adaptation '{name}'. Choose from {string.Join(", ", AdaptationNames)}, or {Everything}.");
}
