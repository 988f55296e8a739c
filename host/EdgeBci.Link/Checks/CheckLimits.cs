using System.Text.Json;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Link.Checks;

/// <summary>A production line's own bounds on what <see cref="HeadsetCheck"/> measures, for all electrodes or by name.</summary>
internal sealed class CheckLimits
{
    private const string ByChannel = "channels", Every = "";
    private const string Example = """{"shortedNoise": {"max": 0.5}}""";

    // The names and units are those of the check's JSON. An electrode that is off has an infinite impedance.
    private static readonly (string Name, string Unit, Func<ElectrodeReport, double> Of)[] Measures =
    [
        ("offset", " uV", e => e.OffsetMillivolts * 1000),
        ("noise", " uV", e => e.NoiseMicrovolts),
        ("mains", " uV", e => e.MainsMicrovolts),
        ("impedance", " ohms", e => e.Test == null ? double.NaN : e.Test.Ohms ?? double.PositiveInfinity),
        ("shortedNoise", " uV", e => e.Test?.NoiseMicrovolts ?? double.NaN),
        ("testSignal", "", e => e.Test?.TestSignal ?? double.NaN),
    ];

    private readonly List<Limit> _limits = [];

    /// <exception cref="InputException">It is not a file of limits, or sets none.</exception>
    public static CheckLimits Read(string path) => InputFile.Blame(path, () =>
    {
        var limits = new CheckLimits();
        try
        {
            using var json = JsonDocument.Parse(
                TextDecoding.ReadAll(path), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            limits.Add(Every, json.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string where = error is JsonException { LineNumber: { } line } ? $" at line {line + 1}" : "";
            throw new InputException($"It is not valid JSON{where}. Write limits as in {Example}.", error);
        }

        return limits._limits.Count > 0 ? limits : throw new InputException($"It sets no limit. Write one as in {Example}.");
    });

    /// <summary>A case for each limit on each electrode. An electrode's own limit takes the place of the common one.</summary>
    public IEnumerable<BenchCase> Judge(IReadOnlyList<ElectrodeReport> electrodes)
    {
        foreach (ElectrodeReport electrode in electrodes)
        {
            foreach ((string name, string unit, Func<ElectrodeReport, double> of) in Measures)
            {
                if ((Find(electrode.Name, name) ?? Find(Every, name)) is { } limit)
                {
                    double value = of(electrode);
                    string measured = double.IsFinite(value) ? Numbers.Show(value) + unit
                        : double.IsNaN(value) ? "not measured" : "an open circuit";
                    string? failure = double.IsNaN(value) ? "it has a limit, but this device cannot measure it"
                        : value > limit.Max ? $"{measured} is above the limit of {Numbers.Show(limit.Max)}{unit}"
                        : value < limit.Min ? $"{measured} is below the limit of {Numbers.Show(limit.Min)}{unit}"
                        : null;
                    yield return new BenchCase($"{electrode.Label} {name}", TimeSpan.Zero, failure) { Note = measured };
                }
            }
        }

        foreach (string channel in _limits.Select(limit => limit.Channel).Distinct()
            .Where(channel => channel != Every && !electrodes.Any(electrode => Same(electrode.Name, channel))))
        {
            yield return new BenchCase(channel, TimeSpan.Zero, "it has limits, but no input has that electrode");
        }
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static JsonProperty[] Members(JsonElement element, string what)
    {
        JsonProperty[] members = element.ValueKind == JsonValueKind.Object
            ? [.. element.EnumerateObject()]
            : throw new InputException($"{what} is not a JSON object. Write limits as in {Example}.");
        return members.GroupBy(member => member.Name.Trim(), StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(named => named.Count() > 1) is { } twice
            ? throw new InputException($"\"{twice.Key}\" is given twice. Keep one.")
            : members;
    }

    private static Limit Bounds(string channel, JsonProperty measure)
    {
        var limit = new Limit(channel, measure.Name, double.NegativeInfinity, double.PositiveInfinity);
        JsonProperty[] bounds = Members(measure.Value, $"\"{measure.Name}\"");
        foreach (JsonProperty bound in bounds)
        {
            double value = bound.Value.ValueKind == JsonValueKind.Number ? bound.Value.GetDouble() : double.NaN;
            limit = !double.IsFinite(value) || !(Same(bound.Name, "min") || Same(bound.Name, "max"))
                ? throw new InputException($"\"{measure.Name}\" has a bad \"{bound.Name}\". Give \"min\" or \"max\" a number.")
                : Same(bound.Name, "min") ? limit with { Min = value } : limit with { Max = value };
        }

        return bounds.Length > 0 && limit.Min <= limit.Max
            ? limit
            : throw new InputException($"\"{measure.Name}\" has no range. Give \"min\", \"max\" or both, with min the lower.");
    }

    private Limit? Find(string channel, string measure) =>
        _limits.Find(limit => Same(limit.Channel, channel) && Same(limit.Measure, measure));

    private void Add(string channel, JsonElement element)
    {
        foreach (JsonProperty member in Members(element, channel == Every ? "It" : $"\"{channel}\""))
        {
            if (channel == Every && Same(member.Name, ByChannel))
            {
                Array.ForEach(Members(member.Value, $"\"{ByChannel}\""), each => Add(
                    each.Name.Trim() is { Length: > 0 } name ? name : throw new InputException("A channel has no name. Name it."),
                    each.Value));
            }
            else
            {
                _limits.Add(Measures.Any(measure => Same(measure.Name, member.Name))
                    ? Bounds(channel, member)
                    : throw new InputException(
                        $"\"{member.Name}\" is not measured. Use {string.Join(", ", Measures.Select(measure => measure.Name))}, "
                        + $"or \"{ByChannel}\" for those of one electrode."));
            }
        }
    }

    private sealed record Limit(string Channel, string Measure, double Min, double Max);
}
