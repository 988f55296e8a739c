namespace EdgeBci.Transport;

/// <summary>A bounded queue of bytes between two threads, either of which may choose not to wait.</summary>
internal sealed class ByteQueue(int capacity)
{
    private readonly byte[] _ring = new byte[capacity];
    private readonly object _gate = new();
    private int _head;
    private int _count;
    private bool _closed;

    /// <summary>Closed, with nothing left to take.</summary>
    public bool HasEnded => Volatile.Read(ref _closed) && Volatile.Read(ref _count) == 0;

    /// <summary>Called after bytes have been added, on the thread that added them.</summary>
    public Action? Added { get; set; }

    /// <summary>Adds what there is room for, and returns how much. A closed queue swallows everything.</summary>
    public int TryAdd(ReadOnlySpan<byte> bytes)
    {
        int count;
        lock (_gate)
        {
            if (_closed)
            {
                return bytes.Length;
            }

            count = Math.Min(bytes.Length, capacity - _count);
            int tail = (_head + _count) % capacity;
            int first = Math.Min(count, capacity - tail);
            bytes[..first].CopyTo(_ring.AsSpan(tail));
            bytes[first..count].CopyTo(_ring);
            _count += count;
            Monitor.PulseAll(_gate);
        }

        Added?.Invoke();
        return count;
    }

    /// <summary>Adds all of the bytes, waiting for room.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (!(bytes = bytes[TryAdd(bytes)..]).IsEmpty)
        {
            lock (_gate)
            {
                while (_count == capacity && !_closed)
                {
                    Monitor.Wait(_gate);
                }
            }
        }
    }

    public int TryTake(Span<byte> buffer)
    {
        if (Volatile.Read(ref _count) == 0)
        {
            return 0;
        }

        lock (_gate)
        {
            int count = Math.Min(buffer.Length, _count);
            int first = Math.Min(count, capacity - _head);
            _ring.AsSpan(_head, first).CopyTo(buffer);
            _ring.AsSpan(0, count - first).CopyTo(buffer[first..]);
            _head = (_head + count) % capacity;
            _count -= count;
            Monitor.PulseAll(_gate);
            return count;
        }
    }

    /// <summary>Waits for bytes. Zero means that the queue has ended.</summary>
    public int Take(Span<byte> buffer)
    {
        lock (_gate)
        {
            while (_count == 0 && !_closed)
            {
                Monitor.Wait(_gate);
            }

            return TryTake(buffer);
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            Monitor.PulseAll(_gate);
        }
    }
}
