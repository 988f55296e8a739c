using EdgeBci.Core;

namespace EdgeBci.Simulator.Wearing;

/// <summary>A wearer who follows a list of cues for a set time. It is read once, as voltages, frames or counts.</summary>
internal sealed class CuedSession : IElectrodeSignal
{
    private const int FullScale = (1 << 23) - 1;

    private readonly double[] _microvolts;
    private long _sample;
    private int _cue;

    public CuedSession(WearerOptions options, double seconds, CuePlan? plan = null)
        : this(new Wearer(options), seconds, (plan ?? new()).Fill(seconds, new SeededNoise("cues", options.Seed, options.Day)))
    {
    }

    /// <param name="cues">In order of onset.</param>
    public CuedSession(Wearer wearer, double seconds, IEnumerable<PlannedCue> cues)
    {
        Wearer = wearer;
        Samples = (long)Math.Round(seconds * Rate);
        Cues = [.. cues.Select(cue => cue with { Onset = Math.Round(cue.Onset * Rate) / Rate })];
        _microvolts = new double[Channels.Count];
    }

    public Wearer Wearer { get; }

    public IReadOnlyList<string> Channels => Wearer.Channels;

    public double Rate => Wearer.Rate;

    public long Samples { get; }

    /// <summary>Each begins exactly on a sample.</summary>
    public IReadOnlyList<PlannedCue> Cues { get; }

    public bool Next(Span<double> microvolts)
    {
        if (_sample >= Samples)
        {
            return false;
        }

        double time = _sample++ / Rate;
        while (_cue < Cues.Count && time >= Cues[_cue].Onset + Cues[_cue].Duration)
        {
            _cue++;
        }

        Wearer.Imagery = _cue < Cues.Count && time >= Cues[_cue].Onset ? Cues[_cue].Imagery : Imagery.Rest;
        return Wearer.Next(microvolts);
    }

    /// <summary>Refills a frame, as an ADS1299 at gain 24 would. The first is marked as a restart.</summary>
    public bool Next(Frame frame)
    {
        if (!Next(_microvolts))
        {
            return false;
        }

        frame.Marks = _sample == 1 ? FrameMarks.Restart : FrameMarks.None;
        frame.Railed = frame.LeadOff = 0;
        for (int channel = 0; channel < _microvolts.Length; channel++)
        {
            int counts = (int)Math.Clamp(Math.Round(_microvolts[channel] / Frame.MicrovoltsPerCount), -FullScale, FullScale);
            frame.Counts[channel] = counts;
            frame.Railed |= Math.Abs(counts) == FullScale ? 1L << channel : 0;
        }

        return true;
    }

    /// <summary>All that is left of the session, as one array of counts a channel.</summary>
    public int[][] ReadCounts()
    {
        int[][] counts = [.. Channels.Select(_ => new int[Samples - _sample])];
        var frame = new Frame(Channels.Count);
        for (int sample = 0; Next(frame); sample++)
        {
            for (int channel = 0; channel < counts.Length; channel++)
            {
                counts[channel][sample] = frame.Counts[channel];
            }
        }

        return counts;
    }
}
