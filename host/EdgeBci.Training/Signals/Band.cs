using System.Globalization;

namespace EdgeBci.Training.Signals;

/// <summary>A pass band, between its half-power frequencies.</summary>
internal readonly record struct Band(double LowHz, double HighHz)
{
    /// <summary>Covers the mu and beta rhythms. The second-order skirts still pass 8 Hz, and shut out most of the blinks.</summary>
    public static Band Default => new(10, 26);

    public double Width => HighHz - LowHz;

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{LowHz:0.##}-{HighHz:0.##} Hz");
}
