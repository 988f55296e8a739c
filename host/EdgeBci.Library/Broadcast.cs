using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace EdgeBci;

/// <summary>Hands items to any number of readers, none of which can hold up the sender or another reader.</summary>
/// <param name="capacity">A reader that is this many items behind is ended with an error.</param>
internal sealed class Broadcast<T>(int capacity)
{
    private readonly List<ChannelWriter<T>> _readers = [];
    private bool _ended;
    private Exception? _failure;

    public void Send(T item)
    {
        lock (_readers)
        {
            foreach (ChannelWriter<T> behind in _readers.Where(reader => !reader.TryWrite(item)))
            {
                behind.TryComplete(
                    new DeviceException("The program has fallen minutes behind the device. Do slow work outside the loop."));
            }
        }
    }

    public void End(Exception? failure)
    {
        lock (_readers)
        {
            (_ended, _failure) = (true, failure);
            _readers.ForEach(reader => reader.TryComplete(failure));
        }
    }

    /// <param name="start">Is called once this reader can miss nothing.</param>
    /// <param name="cancellationToken">Ends the reading.</param>
    public async IAsyncEnumerable<T> Read(Action start, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var queue = Channel.CreateBounded<T>(capacity);
        lock (_readers)
        {
            _readers.Add(queue);
            _ = _ended && queue.Writer.TryComplete(_failure);
        }

        try
        {
            start();
            await foreach (T item in queue.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return item;
            }
        }
        finally
        {
            lock (_readers)
            {
                _readers.Remove(queue);
            }
        }
    }
}
