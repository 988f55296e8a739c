using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;

namespace EdgeBci.Link.Lsl;

/// <summary>Publishes a device as three LSL streams, each stamped with the time at which its sample was taken.</summary>
internal sealed class StreamPublisher : IDisposable
{
    public const string DefaultName = "EdgeBci";

    // The library drops what it has not yet sent when an outlet closes.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(0.25);

    private readonly DeviceWatch _watch;
    private readonly string _name;
    private readonly DeviceInfo _info;
    private readonly IReadOnlyList<int> _inputs;
    private readonly Outlet _eeg;
    private readonly Outlet _markers;
    private Outlet? _probabilities;
    private (string Classes, double Rate) _published;
    private ISampleClock? _clock;
    private string? _state;

    public StreamPublisher(DeviceClient client, string name)
    {
        DeviceConfig config = client.ReadConfig();
        (_watch, _name, _info, _inputs) = (new DeviceWatch(client), name, client.Info, config.UsedInputs);
        _eeg = new Outlet($"{name}-EEG", "EEG", _info.Rate, [.. _inputs.Select(i => config.Channels[i])], "microvolts", _info);
        _markers = new Outlet($"{name}-Markers", "Markers", 0, ["event"], "", _info);
    }

    /// <summary>As <see cref="DeviceWatch.Follow"/>, publishing as it goes.</summary>
    public IEnumerable<Reading> Follow(CancellationToken stop)
    {
        foreach (Reading reading in _watch.Follow(stop, Send))
        {
            Send(reading);
            yield return reading;
        }
    }

    public void Dispose()
    {
        _markers.Push("state/disconnected", Stopwatch.GetTimestamp());
        Thread.Sleep(Linger);
        _probabilities?.Dispose();
        _markers.Dispose();
        _eeg.Dispose();
    }

    // A lost frame goes out as NaN, so that the rate holds.
    private void Send(FrameBlock block, ISampleClock clock)
    {
        _clock = clock;
        float[] microvolts = new float[_inputs.Count];
        foreach ((int n, Frame frame) in block.Frames.Index())
        {
            for (int c = 0; c < microvolts.Length; c++)
            {
                microvolts[c] = frame.Marks.HasFlag(FrameMarks.Gap)
                    ? float.NaN
                    : (float)(frame.Counts[_inputs[c]] * Frame.MicrovoltsPerCount);
            }

            _eeg.Push(microvolts, clock.TimeOf(block.First + n) ?? block.Timestamp, more: n < block.Frames.Count - 1);
        }
    }

    private void Send(Reading reading)
    {
        // A decision has the time of its window's last sample.
        long time = (reading.Decision == null ? null : _clock?.TimeOf((long)Math.Round(reading.Time * _info.Rate) - 1))
            ?? Stopwatch.GetTimestamp();
        FollowModel(reading);
        if (reading.Probabilities.Any())
        {
            _probabilities!.Push([.. reading.Probabilities.Select(each => (float)each.Probability)], time);
        }

        string?[] events =
        [
            reading.State == _state ? null : $"state/{reading.State}",
            reading.Command is { } command ? $"command/{command}" : null,
            reading.OpensAsk ? "ask" : null,
            reading.Ask == AskState.Answered ? $"answer/{reading.Answer}" : reading.Ask == AskState.Unsure ? "unsure" : null,
        ];
        _state = reading.State;
        foreach (string text in events.OfType<string>())
        {
            _markers.Push(text, time);
        }
    }

    // A stream's channels are fixed, so a model with other classes gets a new stream.
    private void FollowModel(Reading reading)
    {
        if (reading.Model is { Model.Version: > 1 } file
            && (string.Join('\n', file.ClassNames), file.Rate / file.Model.HopFrames) is var wanted && wanted != _published)
        {
            var outlet =
                new Outlet($"{_name}-Probabilities", "Probabilities", wanted.Item2, file.ClassNames, "normalized", _info);
            _probabilities?.Dispose();
            (_probabilities, _published) = (outlet, wanted);
        }
    }
}
