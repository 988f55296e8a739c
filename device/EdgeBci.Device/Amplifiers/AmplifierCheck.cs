using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Amplifiers;

/// <summary>
/// The self-test and the impedance of every electrode, from about four seconds of frames. It takes the amplifier over and leaves
/// it stopped. Call <see cref="Step"/> in place of reading frames, so that the link is served meanwhile.
/// </summary>
internal sealed class AmplifierCheck
{
    /// <summary>The data sheet gives 140 nV at gain 24 and 250 Hz; a real board adds some.</summary>
    public const int MaxNoiseNanovolts = 1000;

    /// <summary>The wave is within 2% and the gain within 0.5%.</summary>
    public const int TestSignalTolerancePermille = 50;

    private const int SettlingFrames = 8;

    private readonly IAmplifier _amplifier;
    private readonly int _gain;
    private readonly long _used;
    private readonly Frame _frame;
    private readonly ChannelMeter[] _meters;
    private AmplifierInput _input = AmplifierInput.Electrodes;
    private long _railed;
    private int _frames;
    private bool _finished;

    public AmplifierCheck(IAmplifier amplifier, int gain, long used)
    {
        int channels = amplifier.Channels;
        _amplifier = amplifier;
        _gain = gain;
        _used = used;
        _frame = new Frame(channels);
        _meters = new ChannelMeter[channels];
        NoiseNanovolts = new int[channels];
        TestSignalPermille = new int[channels];
        Ohms = new int[channels];
    }

    /// <summary>RMS with the inputs shorted, at gain 24.</summary>
    public int[] NoiseNanovolts { get; }

    /// <summary>The square wave's height, where 1000 is nominal.</summary>
    public int[] TestSignalPermille { get; }

    public int[] Ohms { get; }

    /// <summary>Bit c: channel c is too noisy, does not move at all, or shows the square wave at the wrong height.</summary>
    public long Failed { get; private set; }

    /// <summary>What cut the check short, if anything did.</summary>
    public AmplifierFault Fault { get; private set; }

    public bool Passed => _finished && Fault == AmplifierFault.None && (Failed & _used) == 0;

    /// <summary>Takes the frames that are ready. True once the results are complete.</summary>
    public bool Step()
    {
        if (_input == AmplifierInput.Electrodes)
        {
            Begin(AmplifierInput.Shorted);
        }

        while (!_finished && _amplifier.TryRead(_frame))
        {
            Take();
        }

        if (!_finished && _amplifier.Fault != AmplifierFault.None)
        {
            Finish();
        }

        return _finished;
    }

    private void Begin(AmplifierInput input)
    {
        _input = input;
        _frames = -SettlingFrames;
        _railed = 0;
        for (int c = 0; c < _meters.Length; c++)
        {
            _meters[c] = new ChannelMeter(input, _amplifier.Rate);
        }

        if (!_amplifier.Start(input == AmplifierInput.Impedance ? _gain : Gains.Default, input, _used))
        {
            Finish();
        }
    }

    private void Take()
    {
        if (_frames++ < 0)
        {
            return;
        }

        bool lost = (_frame.Marks & FrameMarks.Gap) != 0;
        _railed |= lost ? 0 : _frame.Railed;
        for (int c = 0; c < _meters.Length; c++)
        {
            _meters[c].Add(_frame.Counts[c], lost);
        }

        // A quarter more than one period of the square wave shows both of its levels wherever it starts.
        if (_frames == TestSignal.HalfPeriodFrames(_amplifier.Rate) * 5 / 2)
        {
            EndPhase();
        }
    }

    private void EndPhase()
    {
        for (int c = 0; c < _meters.Length; c++)
        {
            Failed |= Record(c) ? 0 : 1L << c;
        }

        if (_input == AmplifierInput.Impedance)
        {
            Finish();
        }
        else
        {
            Begin(_input == AmplifierInput.Shorted ? AmplifierInput.TestSignal : AmplifierInput.Impedance);
        }
    }

    private bool Record(int c)
    {
        int value = _meters[c].Result();
        if (_input == AmplifierInput.Shorted)
        {
            NoiseNanovolts[c] = value;
            return value > 0 && value <= MaxNoiseNanovolts;
        }

        if (_input == AmplifierInput.TestSignal)
        {
            int permille = (int)((((long)value * 1000) + (TestSignal.PeakToPeakCounts / 2)) / TestSignal.PeakToPeakCounts);
            TestSignalPermille[c] = permille;
            return permille >= 1000 - TestSignalTolerancePermille && permille <= 1000 + TestSignalTolerancePermille;
        }

        Ohms[c] = value < 0 || (((_railed | ~_used) >> c) & 1) != 0 ? ElectrodeOhms.Open : _amplifier.Ohms(value);
        return true;
    }

    private void Finish()
    {
        Fault = _amplifier.Fault;
        _finished = true;
        _amplifier.Stop();
    }
}
