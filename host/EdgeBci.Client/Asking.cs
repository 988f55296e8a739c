using System.Diagnostics;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;

namespace EdgeBci.Client;

/// <summary>
/// Asks a device's wearer. The outcome is fetched by the ask's number, since an event can be lost and a client's one stream may
/// be in other hands.
/// </summary>
internal static class Asking
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(25);

    // The device ends every ask by itself. This is for one whose clock stands still.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Waits until the ask ends, as it always does. Any thread and any host may ask: the later ask interrupts the earlier.
    /// </summary>
    /// <param name="stop">Withdraws the ask, which then ends as interrupted.</param>
    /// <exception cref="DeviceException">The device runs no model of format 2, or the link is lost.</exception>
    public static AskResult Ask(this DeviceClient client, Question question, CancellationToken stop = default)
    {
        ModelFile model = client.ModelToAsk();
        int number = client.Control(ControlKind.Ask, question.Value).Int32();
        long start = Stopwatch.GetTimestamp();
        TimeSpan limit = TimeSpan.FromSeconds(question.Within / client.Speed) + Grace;
        while (true)
        {
            bool stopped = stop.WaitHandle.WaitOne(LookInterval);
            AskReport report = client.Parse(PacketType.ReadAnswer, AskReport.Read, writer =>
            {
                writer.Int32(number);
                writer.Byte(stopped ? 1 : 0);
            });
            if (report.Outcome != AskEnding.Open || Stopwatch.GetElapsedTime(start) > limit)
            {
                return AskResult.From(report, model);
            }
        }
    }

    /// <summary>The model whose classes are the answers. It may have to be fetched, so call this before the cue.</summary>
    /// <exception cref="DeviceException">The device runs no model of format 2.</exception>
    public static ModelFile ModelToAsk(this DeviceClient client)
    {
        DeviceStatus status = client.Status();
        ModelFile? model = client.StoredModel(status);
        return !client.Info.Runs(2) || model?.Model.Version == 1
            ? throw client.Refused(Refusal.NoAsks)
            : model ?? throw client.Refused(Refusal.NoModel);
    }
}
