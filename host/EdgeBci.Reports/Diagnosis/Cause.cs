using EdgeBci.Reports.Pages;

namespace EdgeBci.Reports.Diagnosis;

internal enum CauseKind
{
    Contact,
    Swap,
    Timing,
    Drift,
    NoRhythm,
    Mains,
    NoWearer,
}

/// <summary>One thing that may have spoiled a session.</summary>
/// <param name="Weight">From 0 to 1. It ranks the causes by rules of thumb, and is not a probability.</param>
/// <param name="Evidence">What was measured, whether it speaks for or against.</param>
internal sealed record Cause(CauseKind Kind, double Weight, string Evidence, string Remedy = "")
{
    public const double Likely = 0.5;
    public const double Possible = 0.25;

    public Tone Tone => Weight >= Likely ? Tone.Bad : Weight >= Possible ? Tone.Caution : Tone.Plain;

    public string Name { get; init; } = Kind switch
    {
        CauseKind.Contact => "poor contact",
        CauseKind.Swap => "swapped leads or labels",
        CauseKind.Timing => "mistimed markers",
        CauseKind.Drift => "drift since calibration",
        CauseKind.Mains => "mains hum",
        CauseKind.NoWearer => "nobody wore the headset",
        _ => "no rhythm today",
    };

    /// <summary>What scripts know it by.</summary>
    public string Key => Kind switch
    {
        CauseKind.Contact => "contact",
        CauseKind.Swap => "swapped",
        CauseKind.Timing => "timing",
        CauseKind.Drift => "drift",
        CauseKind.Mains => "mains",
        CauseKind.NoWearer => "no-wearer",
        _ => "no-rhythm",
    };

    /// <summary>Of mistimed markers, and negative if they are early.</summary>
    public double? LateSeconds { get; init; }

    public string Headline => (Weight >= Likely ? "Likely: " : Weight >= Possible ? "Possible: " : "Unlikely: ") + Name;

    public string Text => Weight >= Possible ? $"{Evidence} {Remedy}".TrimEnd() : Evidence;
}
