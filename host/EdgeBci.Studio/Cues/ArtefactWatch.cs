using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Studio.Signals;
using EdgeBci.Training.Calibrations;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Studio.Cues;

/// <summary>
/// Foresees, while recording, which trials the trainer will reject. It follows <see cref="TrialScreen"/>, but scales each
/// channel by its own usual power, since there is no whitener yet.
/// </summary>
internal sealed class ArtefactWatch(IReadOnlyList<string> channels, double rate)
{
    private const double FlatPower = 1e-3;

    private readonly int _hopFrames = (int)(rate / 4);
    private readonly Biquad[][] _filters = [.. channels.Select(_ => Biquad.BandPass(PassBand.Default, rate))];
    private readonly List<Hop> _hops = [];
    private long _frames;

    public void Add(Frame frame)
    {
        if (_frames++ % _hopFrames == 0)
        {
            _hops.Add(new Hop(channels.Count));
        }

        Hop hop = _hops[^1];
        hop.Lost |= (frame.Marks & FrameMarks.Gap) != 0;
        hop.Off |= frame.Railed | frame.LeadOff;
        for (int channel = 0; channel < channels.Count && (frame.Marks & FrameMarks.Gap) == 0; channel++)
        {
            double value = Biquad.Through(_filters[channel], frame.Counts[channel] * Frame.MicrovoltsPerCount);
            hop.Power[channel] += value * value / _hopFrames;
        }
    }

    /// <summary>What spoils a stretch, or null. Times are seconds from the first frame.</summary>
    public string? FaultIn(double start, double seconds)
    {
        Hop[] hops = [.. _hops.Skip((int)(start * rate / _hopFrames)).Take((int)(seconds * rate / _hopFrames))];
        double[] usual = [.. channels.Select((_, channel) => UsualPower(channel))];
        string? First(Func<Hop, int, bool> test) =>
            channels.Where((_, channel) => hops.Any(hop => test(hop, channel))).FirstOrDefault();
        double[]? burst = hops.Select(hop => hop.Power.Zip(usual, (power, level) => power / level).ToArray())
            .FirstOrDefault(times => times.Average() > TrialScreen.LoudHop);

        return hops.Any(hop => hop.Lost) ? "samples were lost"
            : First((hop, channel) => ((hop.Off >> channel) & 1) != 0) is { } off ? $"{off} lost contact"
            : First((hop, channel) => hop.Power[channel] < FlatPower) is { } flat ? $"{flat} was flat"
            : burst is not null ? $"a burst of noise, most on {channels[Array.IndexOf(burst, burst.Max())]}"
            : null;
    }

    // Only time with contact counts. Against a lifted electrode's silence, its sound signal would be a burst.
    private double UsualPower(int channel) => _hops
        .Where(hop => !hop.Lost && ((hop.Off >> channel) & 1) == 0 && hop.Power[channel] >= FlatPower)
        .Select(hop => hop.Power[channel]).DefaultIfEmpty(FlatPower).Median();

    private sealed class Hop(int channels)
    {
        public double[] Power { get; } = new double[channels];

        public long Off { get; set; }

        public bool Lost { get; set; }
    }
}
