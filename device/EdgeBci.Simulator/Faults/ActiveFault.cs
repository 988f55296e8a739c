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
    private readonly int[] _now = new int[channels.Length];
    private readonly int[] _lastKept = new int[channels.Length];
    private readonly double[] _muscleLows = new double[channels.Length];
    private readonly PinkNoise[] _pink = [.. channels.Select(_ => new PinkNoise(rate))];
    private readonly Func<double, double>[] _hum =
        fault.Kind == FaultKind.Mains ? [.. channels.Select(_ => fault.Hum.OnChannel(noise))] : [];

    public void Apply(Frame frame, long sample)
    {
        if (sample < _start || sample >= _end)
        {
            return;
        }

        if (fault.Kind == FaultKind.Lost && noise.Between(0, 1) >= fault.Size)
        {
            frame.Counts.CopyTo(_lastKept, 0);
            return;
        }

        (frame.Railed, frame.LeadOff) = (Moved(frame.Railed), Moved(frame.LeadOff));
        frame.Railed |= fault.Kind is FaultKind.Rail or FaultKind.Off ? _mask : 0;
        frame.LeadOff |= fault.Kind is FaultKind.LeadOff or FaultKind.Off ? _mask : 0;
        frame.Marks |= fault.Kind switch
        {
            FaultKind.Gap or FaultKind.Lost => FrameMarks.Gap,
            FaultKind.WrongRate => FrameMarks.WrongRate,
            _ => FrameMarks.None,
        };

        double mean = 0;
        for (int i = 0; i < channels.Length; i++)
        {
            int counts = _now[i] = frame.Counts[channels[i]];
            _atStart[i] = sample == _start ? counts : _atStart[i];
            _lastKept[i] = sample == _start ? counts : _lastKept[i];
            mean += (double)counts / channels.Length;
        }

        for (int i = 0; i < channels.Length; i++)
        {
            // The conversion saturates.
            frame.Counts[channels[i]] = (int)Math.Round(Spoil(i, frame.Counts[channels[i]], mean, (sample - _start) / rate));
        }
    }

    /// <summary>A bit for each channel, as it is once the fault has taken the signal away or exchanged it.</summary>
    private long Moved(long flags) => fault.Kind switch
    {
        FaultKind.NoWearer or FaultKind.NoWearerPink => flags & ~_mask,
        FaultKind.Swap when long.PopCount(flags & _mask) == 1 => flags ^ _mask,
        _ => flags,
    };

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

        // The offset stays, so that no step gives the fault away.
        FaultKind.NoWearer => _atStart[index] + (_size * noise.Normal()),
        FaultKind.NoWearerPink => _atStart[index] + (_size * _pink[index].Next(noise) / _pink[index].Deviation),
        FaultKind.Swap => _now[1 - index],
        FaultKind.Mains => counts + (_size * _hum[index](seconds)),
        FaultKind.Lost => _lastKept[index],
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
