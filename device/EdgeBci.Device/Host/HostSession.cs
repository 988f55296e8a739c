using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>The conversation on one link: one request at a time, each done once however often it comes.</summary>
internal sealed class HostSession
{
    private const int NoSequence = -1;

    private readonly ILink _link;
    private readonly PacketDecoder _decoder;
    private readonly Transmitter _transmitter;
    private readonly Requests _requests;
    private readonly Reply _reply;
    private readonly Reply _working = new(0);
    private readonly ByteReader _payload;
    private readonly byte[] _input;
    private readonly int _timeout;
    private int _inputAt;
    private int _inputEnd;
    private int _sequence = NoSequence;
    private PacketType _type;
    private IJob? _job;
    private long _lastHeard;
    private bool _hostGone;
    private bool _sendsFirst;

    public HostSession(ILink link, Headset headset)
    {
        DeviceParts parts = headset.Parts;
        _link = link;
        _decoder = new PacketDecoder(parts.MaxPayload);
        _reply = new Reply(parts.MaxPayload);
        _input = new byte[parts.SliceBytes];
        _payload = new ByteReader(_decoder.Bytes, 0, 0);
        _timeout = parts.HostTimeoutMicroseconds;
        Events = new EventQueue(parts);
        _transmitter = new Transmitter(link, Events, parts);
        _requests = new Requests(headset, Events, _decoder, _reply);
    }

    public EventQueue Events { get; }

    /// <summary>Does one slice of work. False if there was none to do.</summary>
    public bool Poll(long now)
    {
        Events.Flush(now);

        // They take turns, so that a stream which fills the link cannot shut out the request that would end it.
        _sendsFirst = !_sendsFirst;
        return _sendsFirst ? _transmitter.Step() || Attend(now) : Attend(now) || _transmitter.Step();
    }

    private bool Attend(long now)
    {
        if (!_transmitter.HoldsReply && Receive(now))
        {
            return true;
        }

        // A job runs to its end even if its host has gone, so that the store and the amplifier are left in order.
        if (_job != null)
        {
            _lastHeard = now;
            return StepJob(_job);
        }

        if (_hostGone || HasTimedOut(now))
        {
            EndSession();
        }

        return false;
    }

    private bool Receive(long now)
    {
        if (_inputAt == _inputEnd)
        {
            int count = _link.Read(_input, 0, _input.Length);
            if (count < 0)
            {
                _hostGone = true;
                _decoder.Clear();
            }

            if (count <= 0)
            {
                return false;
            }

            _inputAt = 0;
            _inputEnd = count;
        }

        _inputAt += _decoder.Feed(_input, _inputAt, _inputEnd - _inputAt);

        // A line that echoes brings back the device's own replies, which must not be answered.
        if (_decoder.HasPacket && _decoder.Type < PacketType.Done)
        {
            _lastHeard = now;
            Answer(_decoder.Type, _decoder.Sequence);
            return true;
        }

        // Endless noise must not starve a job, nor keep a host that has gone alive.
        return _job == null && !HasTimedOut(now);
    }

    private void Answer(PacketType type, int sequence)
    {
        if (_job != null)
        {
            _working.Begin(PacketType.Working, sequence);
            _transmitter.Send(_working);
            return;
        }

        if (_hostGone || type == PacketType.Hello)
        {
            EndSession();
        }

        if (sequence != _sequence || type != _type)
        {
            _sequence = sequence;
            _type = type;
            _reply.Begin(PacketType.Done, sequence);
            _payload.Reset(_decoder.Bytes, Packet.HeaderBytes, _decoder.PayloadLength);
            _job = _requests.Handle(type, _payload);
        }

        if (_job == null)
        {
            _transmitter.Send(_reply);
        }
    }

    private bool StepJob(IJob job)
    {
        Progress progress = job.Step(_reply);
        if (progress is Progress.Done or Progress.Failed)
        {
            _job = null;
            _requests.EndJob();
            _transmitter.Send(_reply);
        }

        return progress != Progress.Waiting;
    }

    private bool HasTimedOut(long now) => _requests.Greeted && _timeout > 0 && now - _lastHeard > _timeout;

    private void EndSession()
    {
        _hostGone = false;
        _sequence = NoSequence;
        _requests.EndSession();
    }
}
