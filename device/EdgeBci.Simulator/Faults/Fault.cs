using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EdgeBci.Simulator.Faults;

/// <summary>One fault to inject. Times are in seconds from the first frame.</summary>
/// <param name="Channel">A name or a 1-based position. Null means every electrode.</param>
internal sealed partial record Fault(FaultKind Kind, string? Channel, double Start, double End = double.PositiveInfinity)
{
    public const string Syntax = "NAME[:CHANNEL]@START[-END][=SIZE]";

    public static string Names => string.Join(", ", Enum.GetValues<FaultKind>().Select(NameOf));

    /// <summary>Microvolts, or a factor: see <see cref="FaultKind"/>.</summary>
    public double Size { get; init; } = UsualSize(Kind);

    /// <summary>The other electrode of a bridge or a swap. Null means the nearest.</summary>
    public string? Partner { get; init; }

    public Hum Hum { get; init; } = new();

    public bool JoinsTwo => Kind is FaultKind.Bridge or FaultKind.Swap;

    /// <exception cref="FormatException">With a message that is fit to show to a user.</exception>
    public static Fault Parse(string text)
    {
        Match match = Pattern().Match(text.Trim());
        string? Part(string name) => match.Groups[name].Success ? match.Groups[name].Value.Trim() : null;
        double? Number(string name) => Part(name) is { } digits ? double.Parse(digits, CultureInfo.InvariantCulture) : null;
        FormatException Bad(string reason) => new($"Cannot use the fault '{text}': {reason}");

        if (!match.Success)
        {
            throw Bad($"write it as {Syntax}, in seconds, such as rail:C3@30-50.");
        }

        FaultKind kind = FindKind(Part("name")!) ?? throw Bad($"there is no fault of that name. Use one of {Names}.");
        string[]? channels = kind is FaultKind.Bridge or FaultKind.Swap
            ? Part("channel")?.Split('+', 2, StringSplitOptions.TrimEntries)
            : null;
        (string Name, double Value)[] settings = [.. match.Groups["setting"].Captures.Zip(
            match.Groups["value"].Captures,
                (name, value) => (name.Value, double.Parse(value.Value, CultureInfo.InvariantCulture)))];
        var fault = new Fault(
            kind, channels?[0] ?? Part("channel"), Number("start")!.Value, Number("end") ?? double.PositiveInfinity)
        {
            Partner = channels?.ElementAtOrDefault(1),
            Size = Number("size") ?? UsualSize(kind),
            Hum = settings.Length > 0 && kind != FaultKind.Mains
                ? throw Bad("only mains takes settings after a comma. Leave them out.")
                : settings.Aggregate(
                    new Hum(), (hum, one) => hum.With(one.Name, one.Value) ?? throw Bad($"mains takes {Hum.Settings}.")),
        };

        return fault switch
        {
            _ when fault.End <= fault.Start => throw Bad("it must end after it starts."),
            _ when Part("size") != null && UsualSize(kind) == 0 => throw Bad($"{NameOf(kind)} has no size. Leave that out."),
            { Kind: FaultKind.Lost, Size: <= 0 or > 1 } =>
                throw Bad("its size is a share above 0 and up to 1, as in lost@0=0.01."),
            { Kind: FaultKind.Swap, Partner: null } => throw Bad("name the two electrodes, as in swap:C3+C4@0."),
            { Kind: FaultKind.Gap or FaultKind.WrongRate or FaultKind.Lost, Channel: not null } =>
                throw Bad($"{NameOf(kind)} affects whole frames. Leave the channel out."),
            _ => fault,
        };
    }

    public static string NameOf(FaultKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString()
    {
        string where = (Channel is null ? "" : $":{Channel}") + (Partner is null ? "" : $"+{Partner}");
        string end = double.IsFinite(End) ? FormattableString.Invariant($"-{End:0.######}") : "";
        string size = Size == UsualSize(Kind) ? "" : FormattableString.Invariant($"={Size:0.######}");
        return FormattableString.Invariant($"{NameOf(Kind)}{where}@{Start:0.######}{end}{size}{Hum}");
    }

    private static FaultKind? FindKind(string name) => Enum.GetValues<FaultKind>()
        .Select(kind => (FaultKind?)kind)
        .FirstOrDefault(kind => NameOf(kind!.Value).Equals(name, StringComparison.OrdinalIgnoreCase));

    private static double UsualSize(FaultKind kind) => kind switch
    {
        FaultKind.Noise => 300,
        FaultKind.Spike => 1000,
        FaultKind.Step => 50_000,
        FaultKind.Gain => 4,
        FaultKind.Muscle => 80,
        FaultKind.LeadOff or FaultKind.Mains => 2000,
        FaultKind.NoWearer or FaultKind.NoWearerPink => 3,
        FaultKind.Lost => 0.01,
        _ => 0,
    };

    private const string Decimal = @"(?:[0-9]{1,9}(?:\.[0-9]{0,9})?|\.[0-9]{1,9})";

    [GeneratedRegex("^(?<name>[^:@]+)(?::(?<channel>[^@]+))?"
        + $@"@(?<start>{Decimal})(?:-(?<end>{Decimal}))?(?:=(?<size>-?{Decimal}))?"
        + $@"(?:,(?<setting>[A-Za-z]+)=(?<value>{Decimal}))*\z")]
    private static partial Regex Pattern();
}
