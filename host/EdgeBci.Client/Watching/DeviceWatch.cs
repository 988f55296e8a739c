using System.Diagnostics;
using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;

namespace EdgeBci.Client.Watching;

/// <summary>Follows a device: a reading for each decision, and two a second that say why while there are none.</summary>
internal sealed class DeviceWatch(DeviceClient client)
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(0.4);

    private ModelFile? _model;
    private string? _checksum;

    /// <summary>The status at this moment, as a reading. It never carries a command, which belongs to its own moment.</summary>
    public Reading Describe(DeviceStatus status)
    {
        if (status.Model != _checksum)
        {
            byte[]? image = status.Model == null ? null : client.ReadModel();
            _model = image != null && ModelImage.Load(image, 0, image.Length, out _) != null ? ModelFile.From(image) : null;
            _checksum = status.Model;
        }

        status.Raw.Decision?.Command = Decision.NoCommand;
        return new Reading(
            (double)status.Raw.Samples / client.Info.Rate,
            status.State,
            status.Advice.ToString(),
            status.Armed,
            status.Raw.Decision,
            _model);
    }

    public IEnumerable<Reading> Follow(CancellationToken stop)
    {
        using DeviceStream stream = client.Subscribe(Streams.Decisions);
        DeviceStatus status = client.Status();
        Reading standing = Describe(status);
        long lastStatus = Stopwatch.GetTimestamp(), lastSample = 0;
        while (!stop.IsCancellationRequested)
        {
            var next = stream.Next(StatusInterval, stop) as DecisionEvent;

            // A decision's own count starts again with each model, whose names may be others.
            if (next == null || next.Decision.Sample <= lastSample || Stopwatch.GetElapsedTime(lastStatus) > StatusInterval)
            {
                status = client.Status();
                (standing, lastStatus) = (Describe(status), Stopwatch.GetTimestamp());
            }

            lastSample = next?.Decision.Sample ?? lastSample;
            if (status.Raw.State != DeviceState.Running)
            {
                yield return standing;
            }
            else if (next is { Decision: var decision })
            {
                yield return standing with
                {
                    Time = (double)next.Sample / client.Info.Rate,
                    State = SignalStates.Name(decision.State),
                    Advice = SignalAdvice.For(decision.State),
                    Decision = decision,
                };
            }
        }
    }
}
