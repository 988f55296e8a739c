using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Loop;

/// <summary>
/// Keeps the amplifier running as the settings say, and counts its frames. The loop's hot path uses the fields.
/// </summary>
internal sealed class Sampler(IFrameSource amplifier, IClock clock)
{
    public long Samples;
    public long Missed;
    public int WorstFrameMicroseconds;

    /// <summary>A self-test has the amplifier.</summary>
    public bool Lent;

    public bool OnTestSignal;

    private const int RetryMicroseconds = 3_000_000;
    private const int SilenceMicroseconds = 470_000;

    private int _gain;
    private long _used;
    private long _lastGood;
    private long _lastFrame;
    private long _samplesAtTick;
    private long _samplesAtStart;
    private AmplifierFault _faultAtStart;

    /// <summary>Whether <see cref="Lend"/> and <see cref="UseTestSignal"/> may be used.</summary>
    public bool HasSelfTest => amplifier is IAmplifier;

    /// <summary>A restart does not clear a fault; only a frame does.</summary>
    public AmplifierFault Fault =>
        amplifier.Fault == AmplifierFault.None && Samples == _samplesAtStart ? _faultAtStart : amplifier.Fault;

    /// <summary>
    /// No frame has come for nearly half a second, however long this amplifier waits before it calls that a fault.
    /// </summary>
    public bool IsSilent(long now) => Samples == _samplesAtTick && now - _lastFrame >= SilenceMicroseconds;

    /// <summary>Starts the amplifier, or starts it again if the settings that concern it have changed.</summary>
    public void Apply(DeviceSettings settings)
    {
        long used = 0;
        for (int i = 0; i < settings.Electrodes.Length; i++)
        {
            used |= settings.Electrodes[i].Length > 0 ? 1L << i : 0;
        }

        if (settings.Gain != _gain || used != _used)
        {
            _gain = settings.Gain;
            _used = used;
            Start();
        }
    }

    public void UseTestSignal(bool on)
    {
        if (on != OnTestSignal)
        {
            OnTestSignal = on;
            Start();
        }
    }

    public AmplifierCheck Lend()
    {
        Lent = true;
        return new AmplifierCheck((IAmplifier)amplifier, _gain, _used);
    }

    public void TakeBack()
    {
        Lent = false;
        Start();
    }

    /// <summary>Tries a faulty amplifier again every few seconds, so that a mended wire or battery needs no reboot.</summary>
    public void Tick(long now)
    {
        _lastFrame = Samples != _samplesAtTick ? now : _lastFrame;
        _samplesAtTick = Samples;
        if (Lent || amplifier.Fault == AmplifierFault.None)
        {
            _lastGood = now;
        }
        else if (now - _lastGood >= RetryMicroseconds)
        {
            Start();
        }
    }

    private void Start()
    {
        _faultAtStart = Fault;
        _samplesAtStart = Samples;
        _ = OnTestSignal ? ((IAmplifier)amplifier).Start(_gain, AmplifierInput.TestSignal, _used) : amplifier.Start(_gain, _used);
        _lastGood = clock.Microseconds;
    }
}
