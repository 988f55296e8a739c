using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Models.Files;

namespace EdgeBci.Client.Watching;

/// <summary>What a running device says at one moment, with its model's names put in.</summary>
/// <param name="Time">Seconds on the device's sample clock.</param>
/// <param name="State"><c>ok</c>, or why there is no valid score.</param>
/// <param name="Decision">Null while the device is not classifying.</param>
internal sealed record Reading(double Time, string State, string Advice, bool Armed, Decision? Decision, ModelFile? Model)
{
    /// <summary>Whether it tells of a decision as it was made, and does not repeat the status.</summary>
    public bool IsNew { get; init; }

    public double Score => Real(Decision?.Score);

    public double Evidence => Real(Decision?.Evidence);

    public double Drift => Real(Decision?.Drift);

    public string? Command => ClassName(Decision?.Command);

    public string? Held => ClassName(Decision?.Held);

    /// <summary>The class that is nearest to a command. Null for format 1.</summary>
    public string? Leader => ClassName(Decision?.Leader);

    /// <summary>Each class's smooth probability, in the model's order. Empty for format 1.</summary>
    public IEnumerable<(string Name, double Probability)> Probabilities => Decision is { Format: > 1 } && Model != null
        ? Model.ClassNames.Zip(Decision.Probabilities.Select(q16 => Real(q16)))
        : [];

    /// <summary>Where the ask stands, whoever gave it.</summary>
    public AskState Ask => Decision?.Ask ?? AskState.None;

    public string? Answer => ClassName(Decision?.Answer);

    public string? Guess => Ask == AskState.None ? null : ClassName(Decision!.Guess);

    public double? Confidence => Ask == AskState.None ? null : Real(Decision!.Confidence);

    /// <summary>Since the ask was given.</summary>
    public double? AskSeconds => Ask == AskState.None || Model == null ? null : Math.Round(Decision!.AskFrames / Model.Rate, 4);

    /// <summary>Whether this is an ask's first decision.</summary>
    public bool OpensAsk => Ask != AskState.None && Decision!.AskFrames <= Model?.Model.HopFrames;

    /// <summary>The electrodes to touch.</summary>
    public IEnumerable<(string Name, string State)> BadElectrodes => Decision == null || Model == null
        ? []
        : Model.Channels.Zip(Decision.Channels).Where(each => each.Second != SignalState.Ok)
            .Select(each => (each.First, SignalStates.Name(each.Second)));

    public JsonObject ToJson() => new()
    {
        ["time"] = Math.Round(Time, 4),
        ["state"] = State,
        ["score"] = Score,
        ["task"] = Real(Decision?.TaskScore),
        ["evidence"] = Evidence,
        ["command"] = Command,
        ["held"] = Held,
        ["armed"] = Armed,
        ["drift"] = Drift,
        ["frozen"] = Decision?.Frozen ?? false,
        ["calibrationDue"] = Decision?.CalibrationDue ?? false,
        ["electrodes"] = ElectrodesToJson(),
        ["probabilities"] = Probabilities.Any()
            ? new JsonObject(Probabilities.DistinctBy(each => each.Name)
                .Select(each => KeyValuePair.Create(each.Name, (JsonNode?)each.Probability)))
            : null,
        ["leader"] = Leader,
        ["ask"] = Ask == AskState.None ? null : Ask.ToString().ToLowerInvariant(),
        ["answer"] = Answer,
        ["guess"] = Guess,
        ["confidence"] = Confidence,
        ["askSeconds"] = AskSeconds,
    };

    public JsonObject ElectrodesToJson() =>
        new(BadElectrodes.DistinctBy(each => each.Name).Select(each => KeyValuePair.Create(each.Name, (JsonNode?)each.State)));

    // Six decimals tell every Q16 value from the next.
    private static double Real(int? q16) => Math.Round((double)(q16 ?? 0) / Core.Decision.One, 6);

    private string? ClassName(int? index) => Model?.ClassNames.ElementAtOrDefault(index ?? -1);
}
