using System;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>The driver for one ADS1299 whose frames the native library reads, numbers and decodes.</summary>
internal sealed class RingAmplifier(IFrameRing ring, Ads1299Settings settings, IClock clock) : IBufferedAmplifier
{
    // The ring's one mark that is not among FrameMarks.
    private const int BadStatus = 8;

    private readonly Ads1299Control _control = new(ring, null, settings, clock);
    private readonly int[] _flags = new int[3];
    private readonly int[] _row = new int[8];
    private bool _running;
    private long _silentAt;
    private int _badFrames;

    public int Channels { get; } = settings.ChannelsPerChip;

    public int Rate { get; } = (int)settings.Rate;

    public bool IsSimulated { get; init; }

    public AmplifierFault Fault { get; private set; }

    public bool Start(int gain, long used) => Start(gain, AmplifierInput.Electrodes, used);

    public bool Start(int gain, AmplifierInput input, long used)
    {
        ring.Stop();
        Fault = _control.Start(Fault, gain, input, used);
        _running = Fault == AmplifierFault.None;
        if (_running)
        {
            ring.Start(Rate, Channels, Gains.Default / gain, settings.LeadOffShift, settings.Watched(input, used, Channels));
        }

        _badFrames = 0;
        _silentAt = clock.Microseconds + Ads1299Control.SilenceMicroseconds;
        return _running;
    }

    public void Stop()
    {
        ring.Stop();
        _control.Stop();
        _running = false;
    }

    public bool TryRead(Frame frame)
    {
        if (Take(_row, frame, 1, clock.Microseconds) == 0)
        {
            return false;
        }

        Array.Copy(_row, frame.Counts, Channels);
        return true;
    }

    public bool TryRead(FrameRun run, int frames, long now) => (run.Length = Take(run.Counts, run.Flags, frames, now)) > 0;

    public void Wait(int microseconds) => clock.Delay(microseconds < 1_000_000 / Rate ? microseconds : 1_000_000 / Rate);

    public int Ohms(int toneCounts) => ImpedanceTone.Ohms(toneCounts, Rate, settings.SeriesOhms);

    private int Take(int[] counts, Frame flags, int frames, long now)
    {
        int taken = _running ? ring.Take(counts, _flags, frames) : 0;
        if (taken == 0)
        {
            if (now >= _silentAt && _running)
            {
                Fault = AmplifierFault.NoData;
            }

            return 0;
        }

        _silentAt = now + Ads1299Control.SilenceMicroseconds;
        _badFrames = (_flags[0] & BadStatus) != 0 ? _badFrames + taken : 0;
        flags.Marks = (FrameMarks)(_flags[0] & ~BadStatus);
        flags.Railed = _flags[1];
        flags.LeadOff = _flags[2];
        Fault = _control.Recover(_badFrames);
        if (Fault != AmplifierFault.None)
        {
            Stop();
        }

        return taken;
    }
}
