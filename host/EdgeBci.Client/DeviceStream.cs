using System.Collections.Concurrent;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Client;

/// <param name="Timestamp">The <see cref="System.Diagnostics.Stopwatch"/> time at which it arrived.</param>
internal abstract record DeviceEvent(long Timestamp);

/// <summary>
/// Consecutive frames of every input. Each block follows on from the one before: lost frames come marked as gaps.
/// </summary>
/// <param name="First">The first frame's number on the device's sample clock.</param>
internal sealed record FrameBlock(long Timestamp, long First, IReadOnlyList<Frame> Frames) : DeviceEvent(Timestamp);

/// <param name="Sample">
/// The device's count of samples at the window's end. The decision's own count starts with its model.
/// </param>
internal sealed record DecisionEvent(long Timestamp, long Sample, Decision Decision) : DeviceEvent(Timestamp);

/// <summary>What a device sends while it runs. One thread reads it.</summary>
internal sealed class DeviceStream : IDisposable
{
    // Several minutes' worth. A reader that is further behind loses events instead of all memory.
    private const int MaxWaiting = 20_000;
    private const int MaxGapBlock = 1024;
    private const int LookMilliseconds = 100;

    private readonly BlockingCollection<DeviceEvent> _waiting = new(MaxWaiting);
    private readonly RequestChannel _channel;
    private readonly Action _unsubscribe;
    private readonly FrameCodec _codec;
    private readonly int _inputs;
    private readonly Frame _gap;
    private readonly SampleClock _arrivals;
    private FrameBlock? _afterGap;
    private long _nextFrame = -1;
    private long _lastBlock = -1;
    private long _lastDecision = -1;

    public DeviceStream(RequestChannel channel, int inputs, double samplesPerHostSecond, ISampleClock? stamps, Action unsubscribe)
    {
        (_channel, _inputs, _unsubscribe) = (channel, inputs, unsubscribe);
        _codec = new FrameCodec(inputs);
        _gap = new Frame(inputs) { Marks = FrameMarks.Gap };
        _arrivals = new SampleClock(samplesPerHostSecond);
        Clock = stamps ?? _arrivals;
        channel.EventArrived += Take;
    }

    /// <summary>It runs while frames are subscribed to. Any thread may ask it.</summary>
    public ISampleClock Clock { get; }

    /// <summary>Frames that the device took but that did not get here.</summary>
    public long LostOnLink { get; private set; }

    /// <summary>The next event, or null if none comes in time or the wait is cancelled.</summary>
    /// <exception cref="DeviceException">The link is lost, and everything that came before has been read.</exception>
    public DeviceEvent? Next(TimeSpan wait, CancellationToken stop = default)
    {
        long end = Environment.TickCount64 + (long)wait.TotalMilliseconds;
        DeviceEvent? next = _afterGap;
        while (next == null)
        {
            long left = stop.IsCancellationRequested ? 0 : end - Environment.TickCount64;
            if (!_waiting.TryTake(out next, (int)Math.Clamp(left, 0, LookMilliseconds), CancellationToken.None))
            {
                _channel.ThrowIfLost();
                if (left <= 0)
                {
                    return null;
                }
            }
        }

        return next is FrameBlock block ? FillGap(block) : next;
    }

    public void Dispose()
    {
        _channel.EventArrived -= Take;
        _unsubscribe();
    }

    private FrameBlock FillGap(FrameBlock block)
    {
        int lost = (int)Math.Min(_nextFrame < 0 ? 0 : block.First - _nextFrame, MaxGapBlock);
        _afterGap = lost > 0 ? block : null;
        if (lost > 0)
        {
            block = new FrameBlock(block.Timestamp, _nextFrame, [.. Enumerable.Repeat(_gap, lost)]);
            LostOnLink += lost;
        }

        _nextFrame = block.First + block.Frames.Count;
        return block;
    }

    // The link may repeat a packet, so each kind must move on in time.
    private void Take(PacketType type, ByteReader payload, long arrival)
    {
        long sample = payload.Int64();
        if (type == PacketType.Decision && sample > _lastDecision && DecisionCodec.Read(payload) is var decision
            && !payload.Failed)
        {
            _lastDecision = sample;
            _waiting.TryAdd(new DecisionEvent(arrival, sample, decision));
        }
        else if (type == PacketType.Frames && sample > _lastBlock && ReadFrames(payload) is { Count: > 0 } frames)
        {
            _lastBlock = sample;
            if (frames.Any(frame => frame.Marks.HasFlag(FrameMarks.Restart)))
            {
                _arrivals.Restart();
            }

            _arrivals.Observe(arrival, sample + frames.Count);
            _waiting.TryAdd(new FrameBlock(arrival, sample, frames));
        }
    }

    private List<Frame> ReadFrames(ByteReader payload)
    {
        List<Frame> frames = [];
        _codec.Restart();
        for (var frame = new Frame(_inputs); payload.Remaining > 0 && _codec.Read(payload, frame); frame = new Frame(_inputs))
        {
            frames.Add(frame);
        }

        return frames;
    }
}
