using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Wording;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Headsets;

/// <summary>A recording as the voltages on a simulated board's electrodes. Through a gap they hold their last values.</summary>
internal sealed class PlaybackSignal(Playback playback, IReadOnlyList<string> channels) : IElectrodeSignal
{
    private const int MostInputs = 16;

    private readonly double[] _microvolts = new double[channels.Count];

    public IReadOnlyList<string> Channels => channels;

    public double Rate => playback.Rate;

    /// <exception cref="InputException">It is not a recording that a simulated board can play.</exception>
    public static PlaybackSignal Of(Recording recording)
    {
        int[] channels = recording.Select();
        return channels.Length <= MostInputs
            ? new PlaybackSignal(new Playback(recording, channels, WearerOptions.DefaultRate), recording.Names(channels))
            : throw new InputException(
                $"{recording.Name} has {channels.Length} channels, and a simulated board has at most {MostInputs}.",
                $"Keep fewer with {Operation.Convert.With(Setting.Channels)}, or use {Operation.Hil}.");
    }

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
