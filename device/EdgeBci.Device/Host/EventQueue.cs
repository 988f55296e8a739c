using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;

namespace EdgeBci.Device.Host;

/// <summary>
/// Frames and decisions on their way to one host. When the host falls behind they are dropped, never waited for.
/// </summary>
internal sealed class EventQueue
{
    private const int BatchMicroseconds = 40_000;

    private readonly ByteWriter[] _packets;
    private readonly FrameCodec _codec;
    private Streams _streams;
    private int _first;
    private int _count;
    private int _sequence;
    private ByteWriter? _batch;
    private long _nextFlush;

    public EventQueue(DeviceParts parts)
    {
        _codec = new FrameCodec(parts.Amplifier.Channels);
        _packets = new ByteWriter[parts.IsMicrocontroller ? 4 : 16];
        for (int i = 0; i < _packets.Length; i++)
        {
            _packets[i] = new ByteWriter(new byte[Packet.HeaderBytes + parts.MaxPayload]);
        }
    }

    public bool SendsFrames => (_streams & Streams.Frames) != 0;

    public bool SendsDecisions => (_streams & Streams.Decisions) != 0;

    /// <summary>The host would misread a decision among more classes than this, so it gets none.</summary>
    public int MostClasses { get; set; }

    /// <summary>The oldest finished packet. It stays in the queue until <see cref="Remove"/>.</summary>
    public ByteWriter? Next => _count > 0 ? _packets[_first] : null;

    public void Subscribe(Streams streams)
    {
        EndBatch();
        _streams = streams;
    }

    public void AddFrame(Frame frame, long sample)
    {
        if (!SendsFrames || (_batch == null && !BeginBatch(sample)))
        {
            return;
        }

        _codec.Write(frame, _batch!);
        if (_batch!.Buffer.Length - _batch.Position < _codec.MaxBytes)
        {
            EndBatch();
        }
    }

    public void AddDecision(Decision decision, long samples)
    {
        if (!SendsDecisions || decision.Scores.Length > MostClasses)
        {
            return;
        }

        EndBatch();
        ByteWriter? packet = Begin(PacketType.Decision, samples);
        if (packet != null)
        {
            DecisionCodec.Write(decision, packet);
            _count++;
        }
    }

    /// <summary>
    /// Called when no frame is waiting, so that a batch leaves just after its last sample: hosts set their clocks by it.
    /// </summary>
    public void Flush(long now)
    {
        if (_batch != null && now >= _nextFlush)
        {
            _nextFlush = now + BatchMicroseconds;
            EndBatch();
        }
    }

    public void Remove()
    {
        _first = (_first + 1) % _packets.Length;
        _count--;
    }

    public void EndBatch()
    {
        _count += _batch == null ? 0 : 1;
        _batch = null;
    }

    private bool BeginBatch(long sample)
    {
        _codec.Restart();
        _batch = Begin(PacketType.Frames, sample);
        return _batch != null;
    }

    private ByteWriter? Begin(PacketType type, long sample)
    {
        if (_count == _packets.Length)
        {
            return null;
        }

        ByteWriter packet = _packets[(_first + _count) % _packets.Length];
        packet.Position = 0;
        packet.Byte((int)type);
        packet.Int16(_sequence++);
        packet.Int64(sample);
        return packet;
    }
}
