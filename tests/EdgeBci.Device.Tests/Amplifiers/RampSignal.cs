using EdgeBci.Core;
using EdgeBci.Simulator;

namespace EdgeBci.Device.Tests.Amplifiers;

/// <summary>A signal whose every value says which sample and channel it is, so that a frame out of place shows.</summary>
internal sealed class RampSignal(int channels = 8, double rate = 250) : IElectrodeSignal
{
    private int _sample;

    public IReadOnlyList<string> Channels { get; } = [.. Enumerable.Range(1, channels).Select(c => $"E{c}")];

    public double Rate => rate;

    public double OffsetMicrovolts { get; set; }

    /// <summary>A multiple of 24, so that every gain converts it exactly. Odd channels are negative.</summary>
    public static int Counts(int sample, int channel) =>
        24 * ((sample % 20_000 * 16) + channel + 1) * (channel % 2 == 0 ? 1 : -1);

    public static int[] Row(int sample, int channels) => [.. Enumerable.Range(0, channels).Select(c => Counts(sample, c))];

    public bool Next(Span<double> microvolts)
    {
        for (int c = 0; c < channels; c++)
        {
            microvolts[c] = (Counts(_sample, c) * Frame.MicrovoltsPerCount) + OffsetMicrovolts;
        }

        _sample++;
        return true;
    }
}
