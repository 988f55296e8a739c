using System.Runtime.CompilerServices;
using EdgeBci.Core;

namespace EdgeBci.Recordings.Reading;

/// <summary>A signal as its file describes it: value = stored x <see cref="Gain"/> + <see cref="Offset"/>.</summary>
/// <param name="slot">Its index in the <see cref="ISampleSource"/>.</param>
/// <param name="unit">Empty if the file gives none.</param>
internal sealed class Signal(int slot, string label, string unit)
{
    public int Slot { get; } = slot;

    public string Label { get; set; } = label;

    public string Unit { get; } = unit;

    public double Gain { get; set; } = 1;

    public double Offset { get; set; }

    /// <summary>Whether stored values are whole numbers.</summary>
    public bool Whole { get; set; }

    /// <summary>The least and greatest value that can be stored, if the file says.</summary>
    public (double Low, double High)? Range { get; set; }

    /// <summary>Set where the format knows better than the label and unit.</summary>
    public ChannelKind? Kind { get; set; }

    /// <summary>Its own rate over the recording's.</summary>
    public double RelativeRate { get; set; } = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Round(double count) =>
        double.IsFinite(count) ? Math.Max((int)Math.Round(count), -int.MaxValue) : Recording.Missing;

    /// <summary>Sets the scale from the limits that EDF and GDF headers give. False if they give none.</summary>
    public bool TryScale(double physicalMin, double physicalMax, double digitalMin, double digitalMax)
    {
        Gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
        Offset = physicalMin - (digitalMin * Gain);
        Range = (digitalMin, digitalMax);
        return double.IsFinite(Gain) && double.IsFinite(Offset) && Gain != 0;
    }

    public int ToCount(double stored) =>
        Round((stored * (Gain / Frame.MicrovoltsPerCount)) + (Offset / Frame.MicrovoltsPerCount));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCounts(ReadOnlySpan<double> stored, Span<int> counts)
    {
        (double gain, double offset) = (Gain / Frame.MicrovoltsPerCount, Offset / Frame.MicrovoltsPerCount);
        for (int i = 0; i < stored.Length; i++)
        {
            counts[i] = Round((stored[i] * gain) + offset);
        }
    }

    public void ToValues(Span<double> samples)
    {
        foreach (ref double sample in samples)
        {
            double value = (sample * Gain) + Offset;
            sample = double.IsFinite(value) ? value : double.NaN;
        }
    }
}
