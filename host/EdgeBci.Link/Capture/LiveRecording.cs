using System.Collections.Concurrent;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Inspecting;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Link.Capture;

/// <summary>
/// Writes a device's frames to BDF+ as they come, with the host's markers placed on the amplifier's sample clock.
/// </summary>
internal sealed class LiveRecording(DeviceClient client, string path)
{
    private readonly ConcurrentQueue<Marker> _markers = new();

    public long Samples { get; private set; }

    /// <summary>Samples that the device missed or the link lost. The file marks them as gaps.</summary>
    public long Lost { get; private set; }

    public int Markers { get; private set; }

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
                    config.UsedInputs,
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

    private void Write(BdfWriter writer, IReadOnlyList<int> inputs, long limit, CancellationToken stop)
    {
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        var used = new Frame(inputs.Count);
        long? first = null;
        foreach (FrameBlock block in LiveFrames.Blocks(client, stream, stop))
        {
            first ??= block.First;
            foreach (Frame frame in block.Frames.TakeWhile(_ => Samples < limit))
            {
                for (int c = 0; c < inputs.Count; c++)
                {
                    used.Counts[c] = frame.Counts[inputs[c]];
                }

                used.Marks = frame.Marks;
                writer.Write(used);
                Lost += frame.Marks.HasFlag(FrameMarks.Gap) ? 1 : 0;
                Samples++;
            }

            // A marker waits for samples that came after it, which pin the clock down around it.
            Place(writer, stream.Clock, first.Value, block.Timestamp);
            if (Samples == limit)
            {
                break;
            }
        }

        Place(writer, stream.Clock, first ?? 0, long.MaxValue);
        MeasuredRate = stream.Clock.MeasuredRate;
    }

    private void Place(BdfWriter writer, ISampleClock clock, long first, long before)
    {
        double rate = client.Info.Rate;
        while (_markers.TryPeek(out Marker? marker) && marker.Timestamp < before
            && clock.SampleAt(marker.Timestamp) is { } sample)
        {
            _markers.TryDequeue(out _);
            writer.Annotate(Math.Max(0, sample - first) / rate, marker.Duration, marker.Text);
            Markers++;
        }
    }
}
