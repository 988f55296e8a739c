using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Design;

/// <summary>A pass band, between its half-power frequencies.</summary>
internal readonly record struct PassBand(double LowHz, double HighHz)
{
    private const double HighestShareOfRate = 0.45;

    /// <summary>
    /// Covers the mu and beta rhythms. The gentle skirts still pass a 9 Hz rhythm, and shut out most of a blink.
    /// </summary>
    public static PassBand Default => new(11, 28);

    public double Width => HighHz - LowHz;

    public static PassBand Of(BandDesign band) => new(band.LowHz, band.HighHz);

    /// <summary>Cut off at the highest frequency that a schedule's working rate carries.</summary>
    public PassBand Within(Schedule schedule) =>
        this with { HighHz = Math.Min(HighHz, Math.Floor(HighestShareOfRate * schedule.WorkingRate)) };

    /// <exception cref="InputException">The band is too high for the rate.</exception>
    public PassBand CheckedFor(Schedule schedule) => Within(schedule) == this ? this : throw new InputException(
        $"The band {this} is too high for the filter, which runs at {Numbers.Show(schedule.WorkingRate)} Hz.",
        $"End {Setting.Band} at {Numbers.Show(Within(schedule).HighHz)} Hz or below.");

    public override string ToString() => $"{Numbers.Show(LowHz)}-{Numbers.Show(HighHz)} Hz";
}
