using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>
/// An OpenBCI Cyton over its dongle: 8 channels at 250 Hz, or 16 at 125 Hz with a Daisy. A Daisy frame is an even packet
/// (channels 9 to 16) and the odd one after it, as in OpenBCI's own recordings, so that a model trained on those fits.
/// </summary>
internal sealed class CytonAmplifier : IAmplifier, IDisposable
{
    private const int SeriesOhms = 2200;
    private const int PollMicroseconds = 4000;
    private const int LongestGapSeconds = 10;

    // Longer than the half-second lumps in which some USB drivers deliver.
    private const int SilenceMicroseconds = 750_000;

    private readonly ICytonPort _port;
    private readonly IClock _clock;
    private readonly CytonCommands _commands;
    private readonly CytonFramer _framer;
    private readonly CytonTimeline _timeline = new();
    private readonly SampleDecoder _decoder = new();
    private readonly Queue<CytonPacket> _packets = new();
    private readonly byte[] _samples = new byte[CytonPacket.SampleBytes];
    private bool _ready;
    private bool _streaming;
    private bool _settled;
    private long _lastHeard;
    private long _newest;
    private long? _nextFrame;

    private CytonAmplifier(ICytonPort port, IClock clock)
    {
        _port = port;
        _clock = clock;
        _commands = new CytonCommands(port, clock);
        _framer = new CytonFramer(port);
    }

    public int Channels { get; private set; }

    public int Rate => CytonPacket.PerSecond / PacketsPerFrame;

    public bool IsSimulated => false;

    public AmplifierFault Fault { get; private set; }

    private int PacketsPerFrame => Channels / 8;

    /// <summary>
    /// Resets the board, and owns the port from then on. If that fails, <see cref="Fault"/> says why and a start tries again.
    /// </summary>
    /// <param name="channels">8, 16, or null for 16 if the board has a Daisy.</param>
    public static CytonAmplifier Connect(ICytonPort port, IClock clock, int? channels = null)
    {
        var cyton = new CytonAmplifier(port, clock);
        cyton.Attempt(cyton._commands.Reset);
        cyton.Channels = channels ?? (cyton._commands.HasDaisy ? 16 : 8);
        cyton._ready = cyton.Fault == AmplifierFault.None && cyton.Attempt(() => cyton._commands.SelectChannels(cyton.Channels));
        return cyton;
    }

    public bool Start(int gain, long used) => Start(gain, AmplifierInput.Electrodes, used);

    public bool Start(int gain, AmplifierInput input, long used)
    {
        Stop();
        _ready = (_ready && Fault == AmplifierFault.None)
            || (Attempt(_commands.Reset) && Attempt(() => _commands.SelectChannels(Channels)));
        _streaming = _ready && Attempt(() => Stream(gain, input, used));
        _decoder.Scale = Gains.Default / gain;
        _framer.Restart();
        _timeline.Restart();
        (_nextFrame, _newest, _lastHeard) = (null, -1, _clock.Microseconds);
        return _streaming;
    }

    public void Stop()
    {
        _packets.Clear();
        if (_streaming)
        {
            _streaming = false;
            Attempt(() =>
            {
                _commands.StopStream();
                return Fault;
            });
        }
    }

    public bool TryRead(Frame frame)
    {
        if (_streaming && (!_settled || _packets.Count < PacketsPerFrame))
        {
            Receive();
        }

        // The first pair from a Daisy averages a sample that was never taken.
        while (_nextFrame == null && Channels == 16 && _packets.TryPeek(out CytonPacket first) && first.Index < 2)
        {
            _packets.Dequeue();
        }

        if (!_settled || _packets.Count < PacketsPerFrame)
        {
            return false;
        }

        long waiting = FrameOf(_packets.Peek());
        bool restart = _nextFrame == null || waiting - _nextFrame > LongestGapSeconds * Rate;
        long number = restart ? waiting : _nextFrame!.Value;
        _nextFrame = number + 1;
        frame.Railed = frame.LeadOff = 0;
        frame.Marks = (Fill(frame, number) ? FrameMarks.None : FrameMarks.Gap)
            | (restart ? FrameMarks.Restart : FrameMarks.None) | (_timeline.WrongRate ? FrameMarks.WrongRate : FrameMarks.None);
        return true;
    }

    public void Wait(int microseconds)
    {
        if (!_settled || _packets.Count < PacketsPerFrame)
        {
            _clock.Delay(Math.Min(microseconds, PollMicroseconds));
        }
    }

    public int Ohms(int toneCounts) => ImpedanceTone.Ohms(toneCounts, Rate, SeriesOhms);

    public void Dispose()
    {
        Stop();
        _port.Dispose();
    }

    private AmplifierFault Stream(int gain, AmplifierInput input, long used)
    {
        if (!_commands.Configure(Channels, gain, input, used))
        {
            return AmplifierFault.SettingsLost;
        }

        _commands.StartStream();
        return AmplifierFault.None;
    }

    private void Receive()
    {
        long now = _clock.Microseconds;
        try
        {
            _framer.Drain(_packets);
        }
        catch (IOException)
        {
            (Fault, _streaming) = (AmplifierFault.BusFailed, false);
            return;
        }

        if (_framer.Newest != _newest)
        {
            (_newest, _lastHeard, Fault) = (_framer.Newest, now, AmplifierFault.None);
            _settled = _timeline.Settle(_newest, now);
        }
        else if (now - _lastHeard >= SilenceMicroseconds)
        {
            Fault = AmplifierFault.NoData;
        }
    }

    private long FrameOf(CytonPacket packet) => (packet.Index + _timeline.Wrapped) / PacketsPerFrame;

    private bool Fill(Frame frame, long number)
    {
        int found = 0;
        for (; _packets.TryPeek(out CytonPacket packet) && FrameOf(packet) == number; found++)
        {
            CytonPacket.Codes codes = _packets.Dequeue().Samples;
            ((ReadOnlySpan<byte>)codes).CopyTo(_samples);
            frame.Railed |= _decoder.Decode(_samples, 0, frame, Channels == 16 && packet.Index % 2 == 0 ? 8 : 0, 8);
        }

        return found == PacketsPerFrame;
    }

    private bool Attempt(Func<AmplifierFault> step)
    {
        try
        {
            Fault = step();
        }
        catch (IOException)
        {
            Fault = AmplifierFault.BusFailed;
        }

        return Fault == AmplifierFault.None;
    }
}
