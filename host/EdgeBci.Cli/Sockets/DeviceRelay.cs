using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Images;

namespace EdgeBci.Cli.Sockets;

/// <summary>Passes what one device says to every peer, and finds the device again when it is lost.</summary>
internal sealed class DeviceRelay : IDisposable
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(0.5);

    private readonly Func<DeviceClient> _connect;
    private readonly Action<string> _note;
    private readonly List<Peer> _peers = [];
    private DeviceClient? _client;
    private IReadOnlyList<int> _inputs = [];
    private byte[] _hello = [], _health = [];
    private Peer? _asker;

    /// <exception cref="DeviceException">It is absent at the start, which is more likely a mistake than a loss.</exception>
    public DeviceRelay(Func<DeviceClient> connect, Action<string> note)
    {
        (_connect, _note) = (connect, note);
        Connect();
    }

    /// <exception cref="DeviceException">It is lost just now.</exception>
    public DeviceClient Client => _client ?? throw new DeviceException(
        "The device is lost, and the server is looking for it. Try again once the health is no longer 'disconnected'.");

    public void Run(CancellationToken stop)
    {
        double time = 0;
        do
        {
            try
            {
                if (_client == null)
                {
                    Connect();
                    _note("The device is back.");
                }

                foreach (Reading reading in new DeviceWatch(Client).Follow(stop, (block, _) => Publish(block), AnyoneWantsFrames))
                {
                    time = reading.Time;
                    Publish(reading);
                }
            }
            catch (Exception error) when (error is DeviceException or InputException)
            {
                if (_client != null)
                {
                    Dispose();
                    _note($"warning: {error.Message} Looking for it again.");
                    Publish(new Reading(time, "disconnected", error.Message, Armed: false, null, null));
                }
            }
        }
        while (!stop.WaitHandle.WaitOne(Retry));
    }

    public void Join(Peer peer)
    {
        lock (_peers)
        {
            _peers.Add(peer);
            peer.Send(_hello);
            peer.Send(_health);
        }
    }

    public void Leave(Peer peer)
    {
        lock (_peers)
        {
            _peers.Remove(peer);
        }
    }

    public AskResult Ask(Peer peer, Question question, CancellationToken withdrawn)
    {
        AskResult? result = null;
        (_asker, peer.IsAsking) = (peer, true);
        try
        {
            return result = Client.Ask(question, withdrawn);
        }
        finally
        {
            // No decision tells of any other ending.
            if (result?.Outcome is not (AskEnding.Answered or AskEnding.Unsure))
            {
                Interlocked.CompareExchange(ref _asker, null, peer);
            }

            peer.IsAsking = false;
        }
    }

    /// <summary>Stamps a marker with the device's clock, and tells every peer. The device never sees it.</summary>
    public void Mark(string text)
    {
        DeviceClient client = Client;
        Send(RelayMessages.Marker((double)client.Status().Raw.Samples / client.Info.Rate, text));
    }

    public void Dispose() => Interlocked.Exchange(ref _client, null)?.Dispose();

    private void Connect()
    {
        DeviceClient client = _connect();
        try
        {
            DeviceConfig config = client.ReadConfig();
            Reading standing = new DeviceWatch(client).Describe(client.Status());
            (_inputs, _client) = (config.UsedInputs, client);
            Announce(ref _hello, RelayMessages.Hello(client, config));
            Announce(ref _health, RelayMessages.Health(standing));
        }
        catch (DeviceException)
        {
            client.Dispose();
            throw;
        }
    }

    private bool AnyoneWantsFrames()
    {
        lock (_peers)
        {
            return _peers.Any(peer => peer.WantsFrames);
        }
    }

    private void Publish(FrameBlock block) => Send(RelayMessages.Frames(block, _inputs), peer => peer.WantsFrames);

    private void Publish(Reading reading)
    {
        Send(RelayMessages.Decision(reading));
        Announce(ref _health, RelayMessages.Health(reading));
        if (reading.Command != null)
        {
            Send(RelayMessages.Command(reading));
        }

        if (reading.Ask is AskState.Answered or AskState.Unsure)
        {
            // Whoever asks gets a reply of their own, and must not take another answer for it.
            Peer? asker = Interlocked.Exchange(ref _asker, null);
            Send(RelayMessages.Overheard(reading), peer => peer != asker && !peer.IsAsking);
        }
    }

    /// <summary>Sends a message if it has changed, and keeps it for those who join later.</summary>
    private void Announce(ref byte[] standing, JsonObject message)
    {
        byte[] bytes = RelayMessages.Bytes(message);
        lock (_peers)
        {
            if (!bytes.SequenceEqual(standing))
            {
                standing = bytes;
                _peers.ForEach(peer => peer.Send(bytes));
            }
        }
    }

    private void Send(JsonObject message, Func<Peer, bool>? wants = null)
    {
        byte[] bytes = RelayMessages.Bytes(message);
        lock (_peers)
        {
            foreach (Peer peer in _peers.Where(wants ?? (_ => true)))
            {
                peer.Send(bytes);
            }
        }
    }
}
