namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>
/// Finds packets in a Cyton's stream: A0, a counter, 24 bytes of samples, 6 auxiliary bytes, Cx. There is no checksum and both
/// markers occur in data, so a packet that does not simply follow the last one must be vouched for by the next.
/// </summary>
internal sealed class CytonFramer(ICytonPort port)
{
    private const byte StartByte = 0xA0;
    private const int LongestStepOfAWitness = 8;

    private readonly byte[] _buffer = new byte[8192];
    private int _count;
    private bool _inStep;

    /// <summary>The index of the last packet found.</summary>
    public long Newest { get; private set; }

    public void Restart() => (_count, Newest, _inStep) = (0, -1, true);

    /// <summary>Reads what has come, and adds its packets.</summary>
    public void Drain(Queue<CytonPacket> packets)
    {
        _count += port.Read(_buffer, _count, _buffer.Length - _count);
        int at = 0;
        while (_count - at >= CytonPacket.Bytes && Judge(at) is { } good)
        {
            int step = (int)((_buffer[at + 1] - Newest) & 0xFF);
            if (good && step != 0)
            {
                CytonPacket.Codes samples = default;
                _buffer.AsSpan(at + 2, CytonPacket.SampleBytes).CopyTo(samples);
                packets.Enqueue(new CytonPacket(Newest += step, samples));
            }

            _inStep = good;
            at += good ? CytonPacket.Bytes : 1;
        }

        _count -= at;
        Array.Copy(_buffer, at, _buffer, 0, _count);
    }

    /// <summary>Whether a whole packet starts here; null until more bytes settle it.</summary>
    private bool? Judge(int at)
    {
        int next = at + CytonPacket.Bytes;
        if (_buffer[at] != StartByte || (_buffer[next - 1] & 0xF0) != 0xC0 || (next < _count && _buffer[next] != StartByte))
        {
            return false;
        }

        if (_inStep && _buffer[at + 1] == (byte)(Newest + 1))
        {
            return true;
        }

        return next + 1 < _count ? (byte)(_buffer[next + 1] - _buffer[at + 1] - 1) < LongestStepOfAWitness : null;
    }
}
