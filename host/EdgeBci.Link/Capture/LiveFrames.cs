using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Link.Capture;

/// <summary>Frames from a device, for callers to whom an amplifier that has stopped is an error.</summary>
internal static class LiveFrames
{
    private static readonly TimeSpan Look = TimeSpan.FromSeconds(1);
    private const int LooksBeforeGivingUp = 30;

    public static IEnumerable<Frame> Take(DeviceClient client, DeviceStream stream, long count) =>
        Blocks(client, stream, CancellationToken.None).SelectMany(block => block.Frames).Take((int)Math.Min(count, int.MaxValue));

    /// <summary>Ends only when it is stopped.</summary>
    public static IEnumerable<FrameBlock> Blocks(DeviceClient client, DeviceStream stream, CancellationToken stop)
    {
        for (int silent = 0; !stop.IsCancellationRequested;)
        {
            if (stream.Next(Look, stop) is FrameBlock block)
            {
                silent = 0;
                yield return block;
            }
            else if (!stop.IsCancellationRequested && client.Status().Fault is var fault
                && (fault != AmplifierFault.None || ++silent == LooksBeforeGivingUp))
            {
                string remedy = AmplifierFaults.Remedy(fault == AmplifierFault.None ? AmplifierFault.NoData : fault);
                throw new DeviceException($"The device at {client.Address} gives no samples. {remedy}");
            }
        }
    }
}
