using EdgeBci.Core;
using EdgeBci.Recordings.Playing;
using EdgeBci.Simulator;

namespace EdgeBci.Link.Devices;

/// <summary>A recording as the voltages on a simulated board's electrodes. Through a gap they hold their last values.</summary>
internal sealed class PlaybackSignal(Playback playback, IReadOnlyList<string> channels) : IElectrodeSignal
{
    private readonly double[] _microvolts = new double[channels.Count];

    public IReadOnlyList<string> Channels => channels;

    public double Rate => playback.Rate;

    public bool Next(Span<double> microvolts)
    {
        if (!playback.Next())
        {
            return false;
        }

        for (int c = 0; c < _microvolts.Length && !playback.Frame.Marks.HasFlag(FrameMarks.Gap); c++)
        {
            _microvolts[c] = playback.Frame.Counts[c] * Frame.MicrovoltsPerCount;
        }

        _microvolts.CopyTo(microvolts);
        return true;
    }
}
