using EdgeBci.Core;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Faults;

/// <summary>One fault at work on its channels.</summary>
internal sealed class ActiveFault(Fault fault, int[] channels, double rate, SeededNoise noise)
{
    private const int FullScale = (1 << 23) - 1;
    private const double SpikeSeconds = 0.012;
    private const double MainsHertz = 50;

    private readonly long _start = (long)Math.Round(fault.Start * rate);
    private readonly long _end = double.IsFinite(fault.End) ? (long)Math.Round(fault.End * rate) : long.MaxValue;
    private readonly long _mask = channels.Aggregate(0L, (mask, channel) => mask | (1L << channel));
    private readonly double _size = fault.Size / Frame.MicrovoltsPerCount;
    private readonly double _muscleStep = PinkNoise.Step(20, rate);
    private readonly int[] _atStart = new int[channels.Length];
    private readonly double[] _muscleLows = new double[channels.Length];

    public void Apply(Frame frame, long sample)
    {
        if (sample < _start || sample >= _end)
        {
            return;
        }

        frame.Railed |= fault.Kind is FaultKind.Rail or FaultKind.Off ? _mask : 0;
        frame.LeadOff |= fault.Kind is FaultKind.LeadOff or FaultKind.Off ? _mask : 0;
        frame.Marks |= fault.Kind switch
        {
            FaultKind.Gap => FrameMarks.Gap,
            FaultKind.WrongRate => FrameMarks.WrongRate,
            _ => FrameMarks.None,
        };

        double mean = 0;
        for (int i = 0; i < channels.Length; i++)
        {
            int counts = frame.Counts[channels[i]];
            _atStart[i] = sample == _start ? counts : _atStart[i];
            mean += (double)counts / channels.Length;
        }

        for (int i = 0; i < channels.Length; i++)
        {
            // The conversion saturates.
            frame.Counts[channels[i]] = (int)Math.Round(Spoil(i, frame.Counts[channels[i]], mean, (sample - _start) / rate));
        }
    }

    private double Spoil(int index, double counts, double mean, double seconds) => fault.Kind switch
    {
        FaultKind.Rail or FaultKind.Off => FullScale,
        FaultKind.Flat or FaultKind.Gap => _atStart[index],
        FaultKind.Noise => counts + (_size * noise.Normal()),
        FaultKind.Spike when (_end == long.MaxValue ? seconds : Math.Round(seconds % 1, 6)) < SpikeSeconds => counts + _size,
        FaultKind.Step => counts + _size,
        FaultKind.Gain => counts * fault.Size,
        FaultKind.Bridge => mean + (0.1 / Frame.MicrovoltsPerCount * noise.Normal()),
        FaultKind.Muscle => counts + (_size * Muscle(index)),
        FaultKind.LeadOff => _atStart[index] + (_size * (double.SinPi(2 * MainsHertz * seconds) + (0.1 * noise.Normal()))),
        _ => counts,
    };

    /// <summary>White noise less its low frequencies, scaled back to a variance of 1.</summary>
    private double Muscle(int index)
    {
        double high = noise.Normal() - _muscleLows[index];
        _muscleLows[index] += _muscleStep * high;
        return high * Math.Sqrt(1 - (_muscleStep / 2));
    }
}
