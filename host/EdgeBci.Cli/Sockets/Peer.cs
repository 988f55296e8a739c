using System.Net.WebSockets;
using System.Threading.Channels;

namespace EdgeBci.Cli.Sockets;

/// <summary>One client's socket. Sending never waits: a client that is too far behind is cut off.</summary>
internal sealed class Peer(WebSocket socket) : IDisposable
{
    public const int MostWaiting = 2048;
    public const int MostBytes = 4096;

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly Channel<byte[]> _waiting = Channel.CreateBounded<byte[]>(MostWaiting);

    public bool WantsFrames { get; set; }

    /// <summary>Whether an ask of its own is open.</summary>
    public bool IsAsking { get; set; }

    public void Send(byte[] message)
    {
        if (!_waiting.Writer.TryWrite(message) && _waiting.Writer.TryComplete())
        {
            socket.Abort();
        }
    }

    /// <summary>Carries messages both ways until either end closes.</summary>
    /// <param name="take">Gets each message in turn. One that is too long comes cut to a byte more than the limit.</param>
    public async Task Run(Func<ReadOnlyMemory<byte>, Task> take, CancellationToken stop)
    {
        Task sending = Quietly(SendAll()), receiving = Quietly(ReceiveAll(take));
        await Quietly(Task.WhenAny(sending, receiving).WaitAsync(stop));
        _waiting.Writer.TryComplete();
        await Task.WhenAny(Task.WhenAll(sending, receiving), Task.Delay(Farewell, CancellationToken.None));
        if (socket.State != WebSocketState.Closed)
        {
            socket.Abort();
        }

        await receiving;
    }

    public void Dispose() => socket.Dispose();

    private static async Task Quietly(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException or IOException
            or ObjectDisposedException)
        {
            // The client has gone, which concerns nobody else.
        }
    }

    private async Task SendAll()
    {
        await foreach (byte[] message in _waiting.Reader.ReadAllAsync())
        {
            await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, CancellationToken.None);
    }

    private async Task ReceiveAll(Func<ReadOnlyMemory<byte>, Task> take)
    {
        byte[] buffer = new byte[2 * MostBytes];
        for (int length = 0; ;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return;
            }

            length = Math.Min(length + part.Count, MostBytes + 1);
            if (part.EndOfMessage)
            {
                await take(buffer.AsMemory(0, length));
                length = 0;
            }
        }
    }
}
