using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Playing;
using Stored = EdgeBci.Recordings.Recording;

namespace EdgeBci;

/// <summary>EEG with its markers. It holds no file open, and several threads may read it at once.</summary>
public sealed class Recording
{
    private Recording(Stored source)
    {
        Source = source;
        Channels = [.. source.Names(source.OfKind(ChannelKind.Eeg))];
        Markers = [.. source.Events.Select(each => new Marker(each.Onset, Math.Max(0, each.Duration), each.Code))];
        Warnings = PropertyNames.Usual.Say(source.Warnings);
    }

    /// <summary>What messages call it: the file's name, or the one given to <see cref="FromSamples"/>.</summary>
    public string Name => Source.Name;

    /// <summary>The sample rate in Hz.</summary>
    public double Rate => Source.Rate;

    /// <summary>The samples in each channel, lost ones included.</summary>
    public long Samples => Source.Samples;

    /// <summary>The names of the EEG channels.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>In order of onset.</summary>
    public IReadOnlyList<Marker> Markers { get; }

    /// <summary>What was repaired or is in doubt, fit to show to a user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Stored Source { get; }

    /// <summary>Opens a file of any format that EdgeBci reads. Its samples are read when they are needed.</summary>
    /// <exception cref="InputException">The file is absent, damaged, or of a format that cannot be read.</exception>
    public static Recording Open(string path, RecordingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PropertyNames.Usual.Speaking(() => new Recording(Stored.Open(path, options?.Checked())));
    }

    /// <summary>Makes a recording from a copy of samples in memory.</summary>
    /// <param name="name">What messages call it. Each recording of a calibration needs its own.</param>
    /// <param name="rate">The sample rate in Hz.</param>
    /// <param name="channels">Electrode names, such as <c>C3</c>.</param>
    /// <param name="microvolts">One array for each channel, unfiltered, with NaN for a lost sample.</param>
    /// <param name="markers">The cues, if there are any.</param>
    /// <exception cref="InputException">The arrays do not match the channels or each other, or the rate is absurd.</exception>
    public static Recording FromSamples(
        string name, double rate, IReadOnlyList<string> channels, IReadOnlyList<double[]> microvolts,
        IEnumerable<Marker>? markers = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(channels);
        ArgumentNullException.ThrowIfNull(microvolts);
        if (microvolts.Count != channels.Count || microvolts.Select(samples => samples.Length).Distinct().ToArray() is not [> 0])
        {
            throw new InputException($"{name} needs one array of samples for each channel, all of one length and none empty.");
        }

        return PropertyNames.Usual.Speaking(() => new Recording(Stored.FromCounts(
            name,
            Arguments.Within(rate, "The rate", 1, Limits.HighestRate)!.Value,
            [.. channels],
            [.. microvolts.Select(samples => Array.ConvertAll(samples, Stored.ToCount))],
            markers?.Select(marker => new RecordingEvent(marker.Onset, marker.Duration, marker.Code)))));
    }

    /// <summary>Plays the recording as a model's amplifier would deliver it, in flat memory.</summary>
    /// <returns>
    /// The model's channels at the model's rate, resampled causally if need be. One <see cref="Frame"/> is refilled for every
    /// sample, so copy what you keep.
    /// </returns>
    /// <exception cref="InputException">The recording lacks one of the model's channels.</exception>
    public IEnumerable<Frame> FramesFor(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Play(PropertyNames.Usual.Speaking(() => Source.Select(model.Channels)), model.Rate);
    }

    private IEnumerable<Frame> Play(int[] channels, double rate)
    {
        var playback = new Playback(Source, channels, rate);
        var frame = new Frame(channels.Length);
        while (playback.Next())
        {
            frame.CopyFrom(playback.Frame);
            yield return frame;
        }
    }
}
