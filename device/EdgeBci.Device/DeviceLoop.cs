using EdgeBci.Core;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Host;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device;

/// <summary>
/// The whole device, on one thread that calls <see cref="Poll"/> for ever. A frame always comes first. Everything else is done
/// in slices between frames, because the ADS1299 has no buffer. Only the adapters of a platform allocate for a frame.
/// </summary>
internal sealed class DeviceLoop
{
    private const int TickMicroseconds = 10_000;

    // Short enough to see a press of the button, and to play the buzzer's codes.
    private const int LongRestMicroseconds = 30_000;

    // A host that has been served this lately is likely to want more.
    private const int AttentiveMicroseconds = 200_000;

    // An overloaded device must still hear the host that brings it a lighter model.
    private const int MaxFramesUnserved = 32;

    private readonly IClock _clock;
    private readonly IClock _stopwatch;
    private readonly IFrameSource _amplifier;
    private readonly IBufferedAmplifier? _buffered;
    private readonly FrameRun? _run;
    private readonly Sampler _sampler;
    private readonly Classifier _classifier;
    private readonly Frame _frame;
    private readonly HostSession[] _sessions;
    private readonly bool _restsBetweenTicks;
    private int _framesUnserved;
    private long _nextTick;
    private long _nextServe;
    private long _attentiveUntil;
    private bool _streamsFrames;

    /// <summary>Boots: loads and checks what is stored, and starts the amplifier.</summary>
    public DeviceLoop(DeviceParts parts)
    {
        Headset = new Headset(parts);
        _clock = parts.Clock;
        _stopwatch = parts.Stopwatch ?? parts.Clock;
        _amplifier = parts.Amplifier;
        _buffered = _amplifier as IBufferedAmplifier;
        _run = _buffered == null ? null : new FrameRun(_amplifier.Channels);
        _sampler = Headset.Sampler;
        _classifier = Headset.Classifier;
        _frame = new Frame(_amplifier.Channels);
        _restsBetweenTicks = parts.IsMicrocontroller;
        _sessions = new HostSession[parts.Links.Length];
        for (int i = 0; i < _sessions.Length; i++)
        {
            _sessions[i] = new HostSession(parts.Links[i], Headset);
        }
    }

    public Headset Headset { get; }

    /// <summary>How long a device may sleep after an idle poll. It is 0 unless its frames wait in a buffer.</summary>
    public int RestMicroseconds =>
        _buffered == null ? 0
        : _nextTick < _attentiveUntil || Headset.Outputs.Active != Decision.NoCommand ? TickMicroseconds
        : LongRestMicroseconds;

    /// <summary>Takes the frames that are ready, or else does a slice of other work. False if there was nothing to do.</summary>
    public bool Poll()
    {
        long start = _stopwatch.Microseconds;
        Sampler sampler = _sampler;
        if (_framesUnserved++ >= MaxFramesUnserved || sampler.Lent || !(_run == null ? TakeFrame() : TakeRun(_run, start)))
        {
            bool cutShort = _framesUnserved > MaxFramesUnserved;
            _framesUnserved = 0;
            long now = _stopwatch == _clock ? start : _clock.Microseconds;
            return (now >= _nextServe && Serve(now)) || cutShort;
        }

        int elapsed = (int)(_stopwatch.Microseconds - start);
        if (elapsed > sampler.WorstFrameMicroseconds)
        {
            sampler.WorstFrameMicroseconds = elapsed;
        }

        return true;
    }

    private bool TakeFrame()
    {
        Sampler sampler = _sampler;
        Frame frame = _frame;
        if (!_amplifier.TryRead(frame))
        {
            return false;
        }

        sampler.Samples++;
        if ((frame.Marks & FrameMarks.Gap) != 0)
        {
            sampler.Missed++;
        }

        if (_streamsFrames)
        {
            foreach (HostSession session in _sessions)
            {
                session.Events.AddFrame(frame, sampler.Samples - 1);
            }
        }

        if (!sampler.OnTestSignal && _classifier.Push(frame))
        {
            Publish(_classifier.Latest!);
        }

        return true;
    }

    // Frames stay in the buffer until they complete a hop, unless something needs them one by one.
    private bool TakeRun(FrameRun run, long start)
    {
        int frames = _streamsFrames || _sampler.OnTestSignal ? 0 : _classifier.LongestRun;
        if (frames is 0 or > FrameRun.MostFrames)
        {
            return TakeFrame();
        }

        if (!_buffered!.TryRead(run, frames, _stopwatch == _clock ? start : _clock.Microseconds))
        {
            _classifier.Drained |= frames == 1;
            return false;
        }

        _sampler.Samples += run.Length;
        _sampler.Missed += (run.Flags.Marks & FrameMarks.Gap) != 0 ? run.Length : 0;
        if (_classifier.Push(run))
        {
            Publish(_classifier.Latest!);
        }

        return true;
    }

    private void Publish(Decision decision)
    {
        Headset.Act(decision, _clock.Microseconds);
        foreach (HostSession session in _sessions)
        {
            session.Events.AddDecision(decision, _sampler.Samples);
        }
    }

    private bool Serve(long now)
    {
        if (now >= _nextTick)
        {
            _nextTick = now + TickMicroseconds;
            Headset.Tick(now);
        }

        bool worked = false;
        _streamsFrames = false;
        foreach (HostSession session in _sessions)
        {
            worked |= session.Poll(now);
            _streamsFrames |= session.Events.SendsFrames;
        }

        if (worked)
        {
            _attentiveUntil = now + AttentiveMicroseconds;
        }

        // A UART holds more than a tick's worth of bytes, and an interpreter pays for each look at it.
        _nextServe = _restsBetweenTicks && !worked && !_sampler.Lent ? _nextTick : 0;
        return worked;
    }
}
