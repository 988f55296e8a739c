using EdgeBci.Reports.Pages;

namespace EdgeBci.Studio.Live;

/// <summary>What the last seconds say about one electrode.</summary>
internal sealed record Contact(string Name)
{
    // Dry electrodes that work lie well inside these.
    private const double MostMainsMicrovolts = 300;
    private const double MostBandMicrovolts = 50;
    private const double MostDriftMicrovolts = 40;
    private const double MostTimesOthers = 3;
    private const double MostTimesCalibration = 2.5;
    private const double FlatMicrovolts = 0.2;

    /// <summary>On the head seen from above; null where the name is not a standard one.</summary>
    public double? X { get; init; }

    public double? Y { get; init; }

    /// <summary>Railed, found off the skin, or lost.</summary>
    public bool Off { get; init; }

    /// <summary>An electrode that gives the same signal.</summary>
    public string? BridgedTo { get; init; }

    public double OffsetMillivolts { get; init; }

    /// <summary>How fast the offset moves, a second.</summary>
    public double DriftMicrovolts { get; init; }

    public double MainsMicrovolts { get; init; }

    /// <summary>RMS from 8 to 30 Hz.</summary>
    public double BandMicrovolts { get; init; }

    public double? KiloOhms { get; init; }

    /// <summary>Its amplitude in the model's band, against that on calibration day.</summary>
    public double? TimesCalibration { get; init; }

    /// <summary>Microvolts per root hertz at 0, 1, 2... Hz.</summary>
    public IReadOnlyList<double> Spectrum { get; init; } = [];

    public Tone Tone { get; init; }

    public string State { get; init; } = "";

    public string Remedy { get; init; } = "";

    /// <param name="usualBand">The median electrode's <see cref="BandMicrovolts"/>.</param>
    /// <param name="rangeMillivolts">The amplifier's, at its gain.</param>
    public Contact Judged(double usualBand, double rangeMillivolts)
    {
        const string Reseat = "Part the hair under it, and press it to the skin.";
        (Tone tone, string state, string remedy) =
            Off ? (Tone.Bad, "off", $"It has no contact. {Reseat}")
            : BandMicrovolts < FlatMicrovolts ? (Tone.Bad, "flat", "Its signal does not move. Check its lead.")
            : BridgedTo is not null
                ? (Tone.Bad, "bridged", $"It gives the same signal as {BridgedTo}. Dry the skin between them.")
            : BandMicrovolts > Math.Min(MostBandMicrovolts, MostTimesOthers * usualBand)
                ? (Tone.Caution, "noisy", $"It is noisy. {Reseat}")
            : MainsMicrovolts > MostMainsMicrovolts ? (Tone.Caution, "mains", $"It picks up mains hum. {Reseat}")
            : Math.Abs(OffsetMillivolts) > 0.9 * rangeMillivolts
                ? (Tone.Caution, "near rail", "Its offset is near the amplifier's limit. Reseat it, or lower the gain.")
            : Math.Abs(DriftMicrovolts) > MostDriftMicrovolts ? (Tone.Plain, "settling", "")
            : TimesCalibration is > MostTimesCalibration or < 1 / MostTimesCalibration
                ? (Tone.Caution, "changed",
                    "Its signal is far from what it was on calibration day. Check its place, and reseat it.")
            : (Tone.Good, "good", "");
        return this with { Tone = tone, State = state, Remedy = remedy };
    }
}
