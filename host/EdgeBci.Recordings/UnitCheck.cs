using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings;

/// <summary>Questions a unit under which EEG would round to nothing, or exceed what any amplifier gives.</summary>
internal static class UnitCheck
{
    // An ADS1299 with shorted inputs shows 0.14 uV; at gain 1 its range is 4.5 V.
    private const double LeastMicrovolts = 0.1;
    private const double MostMicrovolts = 1e6;
    private const int Looks = 5;
    private const int LookSamples = 1024;

    /// <summary>The doubt and its fix, or null if the channels are plausible.</summary>
    public static Problem? Doubt(Recording recording, int[] channels)
    {
        double spread = TypicalSpread(recording, channels);
        if (spread is 0 or (>= LeastMicrovolts and <= MostMicrovolts))
        {
            return null;
        }

        Phrase fix = spread > MostMicrovolts ? (Phrase)$"{Setting.Unit.To("uV")} or {Setting.Unit.To("mV")}"
            : spread < LeastMicrovolts / 100 ? (Phrase)$"{Setting.Unit.To("V")} if the values are volts"
            : (Phrase)$"{Setting.Unit.To("mV")} if the values are millivolts";
        return new Problem(
            $"As read, its signal varies by {spread:G2} uV, where EEG varies by tens.", $"Give the true unit: {fix}.");
    }

    /// <summary>The median standard deviation, in microvolts, of short stretches that are not flat; 0 if all are.</summary>
    public static double TypicalSpread(Recording recording, int[] channels)
    {
        int count = (int)Math.Min(LookSamples, recording.Samples);
        double[][] values = [.. channels.Select(_ => new double[count])];
        List<double> spreads = [];
        for (int look = 0; look < Looks; look++)
        {
            recording.ReadValues(channels, (recording.Samples - count) * look / (Looks - 1), count, values);
            spreads.AddRange(values.Select(channel => Moments.Of(channel).Deviation).Where(spread => spread > 0));
        }

        spreads.Sort();
        return spreads.Count == 0 ? 0 : spreads[spreads.Count / 2];
    }
}
