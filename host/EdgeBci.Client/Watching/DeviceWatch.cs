using System.Diagnostics;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Client.Watching;

/// <summary>Follows a device: a reading for each decision, and two a second that say why while there are none.</summary>
internal sealed class DeviceWatch(DeviceClient client)
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(0.4);

    /// <summary>The status as a reading, with no command and no ask: those belong to their own moment.</summary>
    public Reading Describe(DeviceStatus status)
    {
        status.Raw.Decision?.Command = Decision.NoCommand;
        status.Raw.Decision?.Ask = AskState.None;
        return new Reading(
            (double)status.Raw.Samples / client.Info.Rate,
            status.State,
            status.Advice.ToString(),
            status.Armed,
            status.Raw.Decision,
            client.StoredModel(status));
    }

    /// <param name="frames">Is given the frames too, in their order among the readings, with the clock that dates them.</param>
    /// <param name="wanted">If given, the frames load the link only from the first time that it holds.</param>
    public IEnumerable<Reading> Follow(
        CancellationToken stop, Action<FrameBlock, ISampleClock>? frames = null, Func<bool>? wanted = null)
    {
        const Streams Both = Streams.Decisions | Streams.Frames;
        using DeviceStream stream = client.Subscribe(frames != null && wanted == null ? Both : Streams.Decisions);
        DeviceStatus status = client.Status();
        Reading standing = Describe(status);
        long lastStatus = Stopwatch.GetTimestamp(), lastSample = 0;
        while (!stop.IsCancellationRequested)
        {
            if (wanted?.Invoke() == true)
            {
                client.Request(PacketType.Subscribe, writer => writer.Byte((int)Both));
                wanted = null;
            }

            DeviceEvent? arrived = stream.Next(StatusInterval, stop);
            bool stale = Stopwatch.GetElapsedTime(lastStatus) > StatusInterval;
            if (arrived is FrameBlock block)
            {
                frames?.Invoke(block, stream.Clock);
                if (!stale)
                {
                    continue;
                }
            }

            // A decision's own count starts again with each model, whose names may be others.
            var next = arrived as DecisionEvent;
            if (next == null || next.Decision.Sample <= lastSample || stale || status.Raw.State != DeviceState.Running)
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
                    IsNew = true,
                };
            }
        }
    }
}
