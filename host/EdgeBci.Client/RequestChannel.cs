using System.Diagnostics;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Client;

/// <summary>A device's answer to one request.</summary>
internal sealed record Response(Refusal Refusal, int Detail, byte[] Payload)
{
    public ByteReader Reader() => new(Payload, 0, Payload.Length);
}

/// <summary>
/// Sends one request at a time, and sends it again until it is answered. Every wait has a limit, and once one has run out the
/// link counts as lost.
/// </summary>
internal sealed class RequestChannel : IDisposable
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(1);

    // However long a device says that it is working.
    private static readonly TimeSpan LongestJob = TimeSpan.FromMinutes(2);

    private readonly Connection _connection;
    private readonly PacketEncoder _encoder = new(Packet.MaxPayload);
    private readonly object _requestGate = new();
    private readonly object _replyGate = new();

    // A random start, so that what is left on a serial line from an earlier host is not taken for an answer.
    private int _sequence = Random.Shared.Next(1 << 16);
    private Response? _answer;
    private long _lastSign;
    private bool _ended;
    private DeviceException? _failure;

    public RequestChannel(Connection connection)
    {
        _connection = connection;
        new Thread(Receive) { Name = "device client", IsBackground = true }.Start();
    }

    /// <summary>
    /// Raised on the receiving thread, with the <see cref="Stopwatch"/> time of arrival. Handlers must not make requests.
    /// </summary>
    public event Action<PacketType, ByteReader, long>? EventArrived;

    public TimeSpan Timeout { get; set; }

    public int Retries { get; private set; }

    /// <exception cref="DeviceException">The link is lost.</exception>
    public Response Request(PacketType type, ReadOnlySpan<byte> payload, int answerBytes = Packet.MinPayload)
    {
        lock (_requestGate)
        {
            ThrowIfLost();
            lock (_replyGate)
            {
                (_sequence, _answer, _lastSign) = ((_sequence + 1) & 0xFFFF, null, Stopwatch.GetTimestamp());
            }

            byte[] packet = [(byte)type, (byte)_sequence, (byte)(_sequence >> 8), .. payload];
            _encoder.Begin(packet, packet.Length);
            _encoder.Step(packet.Length);
            return Exchange(TimeSpan.FromSeconds((_encoder.Length + answerBytes) * _connection.SecondsPerByte));
        }
    }

    public void ThrowIfLost()
    {
        if (_failure != null || Volatile.Read(ref _ended))
        {
            throw Lose("closed the link");
        }
    }

    /// <summary>Counts the link as lost, for this reason unless it already was.</summary>
    public DeviceException Lose(string what)
    {
        _failure ??= new DeviceException($"The device at {_connection.Address} {what}. {_connection.Advice()}");
        return new DeviceException(_failure.Problem);
    }

    public void Dispose() => _connection.Stream.Dispose();

    private Response Exchange(TimeSpan onTheWire)
    {
        long start = Stopwatch.GetTimestamp();
        for (TimeSpan retry = FirstRetry; ; retry = retry < LongestRetry ? retry * 1.25 : retry, Retries++)
        {
            // If there is no room, part of a packet goes or none, and that is one more lost packet.
            _connection.Stream.Outgoing.TryAdd(_encoder.Wire.AsSpan(0, _encoder.Length));
            lock (_replyGate)
            {
                if (_answer == null && !_ended)
                {
                    Monitor.Wait(_replyGate, retry + onTheWire);
                }

                if (_answer != null)
                {
                    return _answer;
                }
            }

            ThrowIfLost();
            if (Stopwatch.GetElapsedTime(Volatile.Read(ref _lastSign)) > Timeout + onTheWire)
            {
                throw Lose(FormattableString.Invariant($"did not answer within {Timeout.TotalSeconds:0.###} s"));
            }

            if (Stopwatch.GetElapsedTime(start) > LongestJob + Timeout)
            {
                throw Lose("never finished its work");
            }
        }
    }

    private void Receive()
    {
        var decoder = new PacketDecoder(Packet.MaxPayload);
        byte[] buffer = new byte[8192];
        for (int count; (count = _connection.Stream.Incoming.Take(buffer)) > 0;)
        {
            long arrival = Stopwatch.GetTimestamp();
            for (int at = 0; at < count;)
            {
                at += decoder.Feed(buffer, at, count - at);
                if (decoder.HasPacket)
                {
                    Take(decoder, arrival);
                }
            }
        }

        lock (_replyGate)
        {
            _ended = true;
            Monitor.PulseAll(_replyGate);
        }
    }

    private void Take(PacketDecoder packet, long arrival)
    {
        var payload = new ByteReader(packet.Bytes, Packet.HeaderBytes, packet.PayloadLength);
        if (packet.Type >= PacketType.Frames)
        {
            EventArrived?.Invoke(packet.Type, payload, arrival);
            return;
        }

        lock (_replyGate)
        {
            if (packet.Sequence != _sequence || packet.Type < PacketType.Done)
            {
                return;
            }

            _lastSign = arrival;
            if (packet.Type is PacketType.Done or PacketType.Refused)
            {
                _answer = packet.Type == PacketType.Done
                    ? new Response(Refusal.None, 0, payload.Bytes(payload.Remaining))
                    : new Response((Refusal)Math.Max(payload.Byte(), 1), payload.Int32(), []);
                Monitor.PulseAll(_replyGate);
            }
        }
    }
}
