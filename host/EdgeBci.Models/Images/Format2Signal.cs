using EdgeBci.Core.Format2;
using EdgeBci.Core.Kernels;
using EdgeBci.Models.Design;

namespace EdgeBci.Models.Images;

/// <summary>Format 2's filters in integers. The image holds them, and the trainer runs the signal through the same.</summary>
internal static class Format2Signal
{
    private const double CoefficientOne = 1 << BlockKernels.CoefficientBits;

    // The mains filter droops toward its first zero. A band's gain makes up for that at its centre, within reason.
    private const double LeastMainsGain = 1.0 / 16;

    /// <summary>A model with nothing but its front end.</summary>
    public static Format2Model FrontEnd(Schedule schedule, int channels)
    {
        MainsFilter mains = MainsFilter.At(schedule.Rate);
        return new Format2Model
        {
            RateMilliHz = (int)Math.Round(schedule.Rate * 1000),
            Halvings = schedule.Halvings,
            Hop = schedule.Hop,
            ChannelCount = channels,
            Width = BlockKernels.Padded(channels),
            MainsTaps = SummingToOne(mains.Taps, BlockKernels.CoefficientBits),
            Predictor = SummingToOne(mains.Predictor, Format2Layout.PredictorBits),
        };
    }

    /// <summary>
    /// What the second section's gain is multiplied by, so that the band's centre passes the whole path unchanged.
    /// </summary>
    public static double MakeUpGain(PassBand band, double rate) =>
        1 / Math.Max(LeastMainsGain, Math.Abs(MainsFilter.At(rate).Gain(Math.Sqrt(band.LowHz * band.HighHz))));

    /// <summary>
    /// The coefficients of <see cref="BlockKernels.BandPass"/>. The first gain also turns counts into counts Q4.
    /// </summary>
    public static int[] Sections(PassBand band, BandPassSection first, BandPassSection second, double rate) =>
    [
        .. ((double[])[16 * first.Gain, first.A1, first.A2, MakeUpGain(band, rate) * second.Gain, second.A1, second.A2])
            .Select(value => (int)Math.Round(value * CoefficientOne)),
    ];

    public static (BandPassSection First, BandPassSection Second) ToSections(PassBand band, int[] sections, double rate)
    {
        BandPassSection At(int first, double scale) => new(
            sections[first] / CoefficientOne / scale, sections[first + 1] / CoefficientOne, sections[first + 2] / CoefficientOne);
        return (At(0, 16), At(3, MakeUpGain(band, rate)));
    }

    // The largest takes up the rounding, so that an electrode's offset changes no bit further on.
    private static int[] SummingToOne(double[] taps, int bits)
    {
        int[] whole = [.. taps.Select(tap => (int)Math.Round(Math.ScaleB(tap, bits)))];
        whole[Array.IndexOf(whole, whole.Max())] += (1 << bits) - whole.Sum();
        return whole;
    }
}
