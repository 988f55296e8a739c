using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>
/// The driver for one ADS1299, or two with a chip select each. The first is read continuously at each DRDY. The second is asked
/// for its newest frame at the same moment: it may have its own clock, and reading the first clears its DRDY anyway.
/// </summary>
internal sealed class Ads1299Amplifier : IAmplifier
{
    private const int StatusMask = 0xF0;
    private const int StatusPattern = 0xC0;

    private readonly Ads1299Settings _settings;
    private readonly Ads1299Control _control;
    private readonly ConversionTimer _timer;
    private readonly SampleDecoder _decoder = new();
    private readonly IClock _clock;
    private readonly IClock _latestTime;
    private readonly IInputPin _dataReady;
    private readonly ISpi _spi;
    private readonly ISpi? _secondSpi;
    private readonly int _perChip;
    private readonly int _leadOffShift;

    // The chip decodes what it is sent even while data is read, so these stay zero but for the second chip's opcode.
    private readonly byte[] _request;
    private readonly byte[] _secondRequest;
    private readonly byte[] _bytes;
    private readonly byte[] _secondBytes;

    private bool _running;
    private bool _plain;
    private int _watched;
    private long _lastRead;
    private int _badFrames;
    private bool _intact;
    private FrameMarks _firstMark;

    // The frames owed to the caller: the lost ones, then the one that was read. It is -1 when stopped, to save a test a poll.
    private int _owed = -1;

    public Ads1299Amplifier(Ads1299Wiring wiring, Ads1299Settings settings, IClock clock)
    {
        _settings = settings;
        _clock = clock;
        _latestTime = wiring.LatestTime ?? clock;
        _spi = wiring.Spi;
        _secondSpi = wiring.SecondSpi;
        _perChip = settings.ChannelsPerChip;
        _leadOffShift = settings.LeadOffShift;
        Channels = _secondSpi == null ? _perChip : 2 * _perChip;
        Rate = (int)settings.Rate;
        IsSimulated = wiring.IsSimulated;
        _control = new Ads1299Control(_spi, _secondSpi, settings, clock);
        _timer = new ConversionTimer(clock, Rate);
        _dataReady = wiring.PollsAreCostly ? new SparedDataReady(wiring.DataReady, _timer, _latestTime) : wiring.DataReady;

        int frameBytes = 3 + (3 * _perChip);
        _request = new byte[frameBytes];
        _bytes = new byte[frameBytes];
        _secondRequest = new byte[1 + frameBytes];
        _secondBytes = new byte[1 + frameBytes];
        _secondRequest[0] = (byte)Opcode.ReadData;
    }

    public int Channels { get; }

    public int Rate { get; }

    public bool IsSimulated { get; }

    public AmplifierFault Fault { get; private set; }

    public bool Start(int gain, long used) => Start(gain, AmplifierInput.Electrodes, used);

    public bool Start(int gain, AmplifierInput input, long used)
    {
        Fault = _control.Start(Fault, gain, input, used);
        _running = Fault == AmplifierFault.None;
        _owed = _running ? 0 : -1;
        _plain = false;
        _badFrames = 0;
        _decoder.Scale = Gains.Default / gain;
        _watched = _settings.Watched(input, used, Channels);
        _timer.Restart();
        _lastRead = _clock.Microseconds;
        return _running;
    }

    public void Stop()
    {
        _control.Stop();
        _running = false;
        _owed = -1;
    }

    public bool TryRead(Frame frame)
    {
        if (_owed != 0)
        {
            return _running && Deliver(frame);
        }

        if (!_dataReady.IsActive)
        {
            if (_latestTime.Microseconds - _lastRead >= Ads1299Control.SilenceMicroseconds)
            {
                Fault = AmplifierFault.NoData;
                _plain = false;
            }

            return false;
        }

        byte[] bytes = _bytes;
        int lost = _timer.Take();
        if (lost == ConversionTimer.PhaseLost)
        {
            // Any command raises DRDY, so its next fall is a fresh edge.
            _control.Resynchronise();
            _lastRead = _clock.Microseconds;
            Fault = AmplifierFault.None;
            return false;
        }

        _spi.Transfer(_request, bytes);

        // Nearly every frame is this case: one 8-channel chip, read in time. A lifted electrode must not cost more.
        int status = (bytes[0] << 16) | (bytes[1] << 8) | bytes[2];
        if ((_lastRead = _clock.Microseconds) - _timer.Edge < _timer.Safe && _plain
            && lost == 0 && status >> 20 == StatusPattern >> 4 && !_timer.WrongRate)
        {
            frame.Railed = _decoder.DecodeEight(bytes, frame.Counts);
            frame.LeadOff = (status >> _leadOffShift) & _watched;
            frame.Marks = FrameMarks.None;
            return true;
        }

        Accept(lost);
        return _running && Deliver(frame);
    }

    public void Wait(int microseconds)
    {
        if (_owed == 0)
        {
            _dataReady.Wait(microseconds);
        }
        else if (!_running)
        {
            _clock.Delay(microseconds);
        }
    }

    public int Ohms(int toneCounts) => ImpedanceTone.Ohms(toneCounts, Rate, _settings.SeriesOhms);

    private void Accept(int lost)
    {
        _secondSpi?.Transfer(_secondRequest, _secondBytes);
        bool framed = (_bytes[0] & StatusMask) == StatusPattern
            && (_secondSpi == null || (_secondBytes[1] & StatusMask) == StatusPattern);
        _intact = framed && _lastRead - _timer.Edge < _timer.Safe;
        _plain = framed && Channels == 8 && _secondSpi == null;
        _badFrames = framed ? 0 : _badFrames + 1;
        _firstMark = lost < 0 ? FrameMarks.Restart : FrameMarks.None;
        _owed = lost < 0 ? 1 : lost + 1;
        Fault = _control.Recover(_badFrames);
        if (Fault != AmplifierFault.None)
        {
            Stop();
        }
    }

    private bool Deliver(Frame frame)
    {
        frame.Marks = _firstMark | (_timer.WrongRate ? FrameMarks.WrongRate : FrameMarks.None);
        if (--_owed > 0 || !_intact)
        {
            frame.Marks |= FrameMarks.Gap;
            frame.Railed = 0;
            frame.LeadOff = 0;
            return true;
        }

        frame.Railed = _perChip == 8
            ? _decoder.DecodeEight(_bytes, frame.Counts)
            : _decoder.Decode(_bytes, 3, frame, 0, _perChip);
        int leadOff = LeadOff(_bytes, 0);
        if (_secondSpi != null)
        {
            frame.Railed |= _decoder.Decode(_secondBytes, 4, frame, _perChip, _perChip);
            leadOff |= LeadOff(_secondBytes, 1) << _perChip;
        }

        frame.LeadOff = _watched & leadOff;
        return true;
    }

    private int LeadOff(byte[] b, int at) => ((((sbyte)b[at] << 16) | (b[at + 1] << 8) | b[at + 2]) >> _leadOffShift) & 0xFF;
}
