using System.Net.Sockets;

namespace EdgeBci.Transport;

/// <summary>
/// One end of a byte stream, as two queues. A peer that stalls or vanishes can hold up only the threads behind them.
/// </summary>
internal sealed class Duplex(ByteQueue incoming, ByteQueue outgoing) : IDisposable
{
    private const int StreamQueueBytes = 64 << 10;
    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(1);

    private Action? _close;

    public delegate int BlockingRead(byte[] buffer);

    public delegate void BlockingWrite(byte[] buffer, int count);

    public ByteQueue Incoming => incoming;

    public ByteQueue Outgoing => outgoing;

    /// <summary>Two ends that are joined in memory.</summary>
    public static (Duplex Near, Duplex Far) Pair(int queueBytes = StreamQueueBytes)
    {
        ByteQueue there = new(queueBytes), back = new(queueBytes);
        return (new Duplex(back, there), new Duplex(there, back));
    }

    public static Duplex Over(Socket socket) => Over(
        buffer => socket.Receive(buffer),
        (buffer, count) => socket.Send(buffer, count, SocketFlags.None),
        socket.Dispose);

    public static Duplex Over(Stream input, Stream output, Action close) => Over(
        buffer => input.Read(buffer),
        (buffer, count) =>
        {
            output.Write(buffer, 0, count);
            output.Flush();
        },
        close);

    /// <summary>Starts a thread for each direction. The end of the input, or a failure either way, closes both queues.</summary>
    public static Duplex Over(BlockingRead read, BlockingWrite write, Action close)
    {
        var duplex = new Duplex(new ByteQueue(StreamQueueBytes), new ByteQueue(StreamQueueBytes)) { _close = close };
        duplex.Pump("link in", read, (buffer, count) => duplex.Incoming.Add(buffer.AsSpan(0, count)));
        duplex.Pump("link out", buffer => duplex.Outgoing.Take(buffer), write);
        return duplex;
    }

    /// <summary>Closing a serial port can hang once its peer has gone, so it is given a thread and a time limit.</summary>
    public void Dispose()
    {
        incoming.Close();
        outgoing.Close();
        if (Interlocked.Exchange(ref _close, null) is { } close)
        {
            Start("link close", close).Join(CloseLimit);
        }
    }

    private static Thread Start(string name, Action work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is IOException or SocketException or InvalidOperationException
                or UnauthorizedAccessException or OperationCanceledException or TimeoutException)
            {
                // These are the ways in which ports, sockets and pipes say that their peer has gone.
            }
        })
        { Name = name, IsBackground = true };
        thread.Start();
        return thread;
    }

    private void Pump(string name, BlockingRead read, BlockingWrite write) => Start(name, () =>
    {
        try
        {
            byte[] buffer = new byte[8192];
            for (int count; (count = read(buffer)) > 0;)
            {
                write(buffer, count);
            }
        }
        finally
        {
            incoming.Close();
            outgoing.Close();
            Interlocked.Exchange(ref _close, null)?.Invoke();
        }
    });
}
