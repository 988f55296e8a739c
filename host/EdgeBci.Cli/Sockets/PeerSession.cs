using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Models.Images;

namespace EdgeBci.Cli.Sockets;

/// <summary>Does what one client asks for, in order, and replies to each request once.</summary>
internal sealed class PeerSession(Peer peer, DeviceRelay relay)
{
    private const int MostMarkerLength = 200;

    // After each request, so that one client can fill neither the device's link nor the queues of the others.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private (Task Ending, CancellationTokenSource Withdrawal)? _ask;

    public async Task Run(CancellationToken stop)
    {
        relay.Join(peer);
        try
        {
            await peer.Run(Take, stop);
        }
        finally
        {
            relay.Leave(peer);
            await Withdraw();
        }
    }

    private async Task Take(ReadOnlyMemory<byte> message)
    {
        PeerRequest? request = null;
        try
        {
            request = new PeerRequest(message.Span);
            await Do(request);
        }
        catch (InputException error)
        {
            Reply(request, RelayMessages.Error(error));
        }

        await Task.Delay(Pause);
    }

    private async Task Do(PeerRequest request)
    {
        switch (request.Type)
        {
            case "ask":
                request.Takes("within", "confidence");
                var question =
                    new Question(request.NumberIfAny("within") ?? Question.UsualSeconds, request.NumberIfAny("confidence"));
                await Withdraw();
                var withdrawal = new CancellationTokenSource();
                _ask = (Answer(request, () => RelayMessages.Answer(relay.Ask(peer, question, withdrawal.Token))), withdrawal);
                break;
            case "cancel":
                request.Takes();
                await Withdraw();
                Reply(request, RelayMessages.Done(request.Type));
                break;
            case "marker":
                request.Takes("text");
                string text = request.Text("text") is { Length: > 0 and <= MostMarkerLength } fit
                    ? fit
                    : throw new InputException($"A marker's text must have from 1 to {MostMarkerLength} characters.");
                await Confirm(request, () => relay.Mark(text));
                break;
            case "arm":
                request.Takes("on");
                await Confirm(request, () => relay.Client.Arm(request.Switch("on")));
                break;
            case "freeze":
                request.Takes("on");
                await Confirm(request, () => relay.Client.Freeze(request.Switch("on")));
                break;
            case "budget":
                request.Takes("falsePerMinute");
                await Confirm(request, () => relay.Client.SetFalseCommandBudget(request.Number("falsePerMinute")));
                break;
            case "frames":
                request.Takes("on");
                peer.WantsFrames = request.Switch("on");
                Reply(request, RelayMessages.Done(request.Type));
                break;
            default:
                throw new InputException(
                    $"There is no type '{request.Type}'. Send ask, cancel, marker, arm, freeze, budget or frames.");
        }
    }

    private Task Confirm(PeerRequest request, Action work) => Answer(request, () =>
    {
        work();
        return RelayMessages.Done(request.Type);
    });

    // On a thread of its own: the device's client blocks, and the pool's threads carry everyone's messages.
    private Task Answer(PeerRequest request, Func<JsonObject> work) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                Reply(request, work());
            }
            catch (Exception error) when (error is InputException or DeviceException)
            {
                Reply(request, RelayMessages.Error(error));
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void Reply(PeerRequest? request, JsonObject reply)
    {
        reply["id"] = request?.Id;
        peer.Send(RelayMessages.Bytes(reply));
    }

    private async Task Withdraw()
    {
        if (_ask is var (ending, withdrawal))
        {
            _ask = null;
            await withdrawal.CancelAsync();
            await ending;
            withdrawal.Dispose();
        }
    }
}
