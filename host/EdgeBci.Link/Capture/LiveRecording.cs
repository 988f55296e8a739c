using System.Collections.Concurrent;
using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Wording;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Link.Capture;

/// <summary>
/// Writes a device's frames to BDF+ as they come, with the host's markers placed on the amplifier's sample clock.
/// </summary>
internal sealed class LiveRecording(DeviceClient client, string path)
{
    private const double LastBatchSeconds = 0.1;

    private readonly ConcurrentQueue<Marker> _markers = new();
    private readonly List<Marker> _unplaced = [];
    private long _lastCueEnds;

    public CueInput? Cues { get; init; }

    /// <summary>Whether to stop once <see cref="Cues"/> has ended, and its last marker has run its course.</summary>
    public bool EndsWithCues { get; init; }

    /// <summary>Is called once the first sample is in, and markers can be placed.</summary>
    public Action? Begun { get; init; }

    /// <summary>Is told of each marker that is left out, and of whatever else harms the recording.</summary>
    public Action<Problem>? Warn { get; init; }

    public long Samples { get; private set; }

    /// <summary>Samples that the device missed or the link lost. The file marks them as gaps.</summary>
    public long Lost { get; private set; }

    public int Markers { get; private set; }

    /// <summary>Markers whose times lie outside the recording.</summary>
    public int MarkersLeftOut { get; private set; }

    public double? MeasuredRate { get; private set; }

    /// <summary>Any thread may call it.</summary>
    public void Mark(Marker marker) => _markers.Enqueue(marker);

    /// <summary>
    /// Records until the time is up or it is stopped. If it fails, what was recorded is kept, and no older file is lost.
    /// </summary>
    public void Run(double? seconds, CancellationToken stop)
    {
        OutputFile.Check([new(path, OutputKind.OwnBdf)], []);
        string target = AtomicFile.Target(path);
        string growing = File.Exists(target)
            ? $"{Path.ChangeExtension(target, null)}.{DateTime.Now:yyyyMMdd-HHmmss}.partial.bdf"
            : target;
        DeviceConfig config = client.ReadConfig();
        var layout = new BdfLayout(client.Info.Rate, config.UsedInputs.Select(input => config.Channels[input]), config.Gain)
        {
            Start = DateTime.Now,
        };
        try
        {
            using (var writer = BdfWriter.Create(growing, layout))
            {
                Write(
                    writer,
                    config,
                    seconds is { } limit ? (long)Math.Ceiling(limit * layout.Rate) : long.MaxValue,
                    stop);
            }

            AtomicFile.Replace(
                Samples > 0 ? growing : throw new DeviceException("It was stopped before the first sample."), target);
        }
        catch (Exception error) when (error is DeviceException or IOException or UnauthorizedAccessException)
        {
            if (Samples == 0 && File.Exists(growing))
            {
                File.Delete(growing);
            }

            string kept = Samples == 0 ? "" : $" The first {Numbers.Show(Samples / layout.Rate)} s are in {growing}.";
            throw error is DeviceException
                ? new DeviceException(error.Message + kept, error)
                : new InputException($"Cannot write {path}: {error.Message} Make room, or choose another place.{kept}", error);
        }
    }

    private void Write(BdfWriter writer, DeviceConfig config, long limit, CancellationToken stop)
    {
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        IReadOnlyList<int> inputs = config.UsedInputs;
        var used = new Frame(inputs.Count);
        long range = (long)(Gains.Default / config.Gain) << 23;
        long? first = null;
        bool clipped = false;
        try
        {
            foreach (FrameBlock block in LiveFrames.Blocks(client, stream, stop))
            {
                foreach (Frame frame in block.Frames.TakeWhile(_ => Samples < limit))
                {
                    for (int c = 0; c < inputs.Count; c++)
                    {
                        used.Counts[c] = frame.Counts[inputs[c]];
                        clipped |= Math.Abs((long)used.Counts[c]) > range;
                    }

                    used.Marks = frame.Marks;
                    writer.Write(used);
                    Lost += frame.Marks.HasFlag(FrameMarks.Gap) ? 1 : 0;
                    Samples++;
                }

                if (first == null)
                {
                    first = block.First;
                    Cues?.Listen();
                    Begun?.Invoke();
                }

                // The end is read before the markers, so that none can come between the two.
                long? ended = EndsWithCues ? Cues?.EndedAt : null;
                Place(writer, stream.Clock, first.Value, final: false);
                if (Samples == limit
                    || (ended is { } end && stream.Clock.SampleAt(Math.Max(end, _lastCueEnds)) - first < Samples - 1))
                {
                    break;
                }
            }
        }
        finally
        {
            Cues?.Close();
            Place(writer, stream.Clock, first ?? 0, final: true);
            MeasuredRate = stream.Clock.MeasuredRate;
        }

        if (!EndsWithCues && Cues is { HasStream: true, EndedAt: not null })
        {
            Warn?.Invoke("The marker stream vanished before the recording ended, so any later markers are missing.");
        }

        if (clipped)
        {
            Warn?.Invoke(new Problem(
                $"Values beyond the file's range of {Numbers.Show(range * Frame.MicrovoltsPerCount / 1000)} mV were clipped.",
                $"Check {Setting.Unit}, or widen the range with {Operation.Config.With(Setting.Gain.To(1))}."));
        }
    }

    // A marker waits for half a second of samples after it, which pin the clock down around it.
    private void Place(BdfWriter writer, ISampleClock clock, long first, bool final)
    {
        double rate = client.Info.Rate;
        _unplaced.AddRange(Cues?.Take() ?? []);
        while (_markers.TryDequeue(out Marker? marked))
        {
            _unplaced.Add(marked);
        }

        _unplaced.RemoveAll(marker =>
        {
            _lastCueEnds = Math.Max(_lastCueEnds, marker.Timestamp + (long)(marker.Duration * Stopwatch.Frequency));
            double sample = (clock.SampleAt(marker.Timestamp) ?? double.PositiveInfinity) - first;
            if (sample >= 0 && sample + (rate / 2) > Samples && !final)
            {
                return false;
            }

            // The last samples may still be on their way when it stops, so a marker just after them stays.
            if (sample >= -0.5 && sample <= Samples + (LastBatchSeconds * rate))
            {
                writer.Annotate(Math.Max(sample, 0) / rate, marker.Duration, marker.Text);
                Markers++;
                return true;
            }

            MarkersLeftOut++;
            Warn?.Invoke(sample < 0
                ? $"The marker '{marker.Text}' came {-sample / rate:0.000} s before the first sample, and is left out. "
                    + "Start the cues once the recording has begun."
                : $"The marker '{marker.Text}' came after the last sample, and is left out.");
            return true;
        });
    }
}
