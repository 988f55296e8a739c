namespace EdgeBci.Device.Amplifiers;

/// <summary>Measures one channel during one phase of an <see cref="AmplifierCheck"/>.</summary>
internal sealed class ChannelMeter(AmplifierInput input, int rate)
{
    private const int PicovoltsPerCount = 22352;
    private const int MaxNoiseCounts = 1 << 18;
    private const int MaxPeriod = 32;

    // The impedance tone's period in frames: 4 at 125 Hz, 32 at 1000 Hz.
    private readonly int _period = rate * 4 / 125;

    // A quarter of a cosine in Q14, in steps of 1/32 of a turn.
    private readonly int[] _cosine = [16384, 16069, 15137, 13623, 11585, 9102, 6270, 3196, 0];

    private int _frames;
    private int _count;
    private int _first;
    private int _previous;
    private bool _previousLost = true;
    private int _low = int.MaxValue;
    private int _high = int.MinValue;
    private long _sum;
    private long _sumOfSquares;
    private long _inPhase;
    private long _quadrature;
    private long _inPhaseWeight;
    private long _quadratureWeight;

    public void Add(int counts, bool lost)
    {
        if (!lost && input == AmplifierInput.Impedance)
        {
            AddTone(counts);
        }
        else if (!lost)
        {
            AddLevel(counts);
        }

        _frames++;
        _previous = counts;
        _previousLost = lost;
    }

    /// <summary>
    /// Nanovolts RMS when shorted; else the square wave's height or the tone's amplitude, in counts. -1 with no data.
    /// </summary>
    public int Result()
    {
        if (_count == 0)
        {
            return -1;
        }

        if (input == AmplifierInput.Shorted)
        {
            long varianceQ8 = ((_sumOfSquares - (_sum * _sum / _count)) << 8) / _count;
            return (int)(SquareRoot(varianceQ8) * PicovoltsPerCount / 16000);
        }

        return input == AmplifierInput.TestSignal ? _high - _low : Tone();
    }

    private static long SquareRoot(long value)
    {
        long root = value;
        for (long next = (root + 1) >> 1; next < root; next = (root + (value / root)) >> 1)
        {
            root = next;
        }

        return root;
    }

    private void AddLevel(int counts)
    {
        _first = _count++ == 0 ? counts : _first;
        _low = counts < _low ? counts : _low;
        _high = counts > _high ? counts : _high;
        long offset = counts - _first;
        offset = offset > MaxNoiseCounts ? MaxNoiseCounts : offset < -MaxNoiseCounts ? -MaxNoiseCounts : offset;
        _sum += offset;
        _sumOfSquares += offset * offset;
    }

    // Differences, less their mean, are free of the electrode's offset and drift, which would leak in wherever a frame is lost.
    private void AddTone(int counts)
    {
        if (!_previousLost)
        {
            int angle = _frames * (MaxPeriod / _period);
            long step = counts - _previous;
            int cosine = Cosine(angle);
            int sine = Cosine(angle - (MaxPeriod / 4));
            _inPhase += step * cosine;
            _quadrature += step * sine;
            _inPhaseWeight += cosine;
            _quadratureWeight += sine;
            _sum += step;
            _count++;
        }
    }

    // Taking differences scaled the tone by 2 sin(pi / period), whose square is 2 - 2 cos(2 pi / period).
    private int Tone()
    {
        long drift = _sum / _count;
        long x = ((_inPhase - (drift * _inPhaseWeight)) / _count) >> 13;
        long y = ((_quadrature - (drift * _quadratureWeight)) / _count) >> 13;
        long scaleQ14 = SquareRoot((long)(16384 - Cosine(MaxPeriod / _period)) << 15);
        long power = (x * x) + (y * y);
        if (_period == 4 && power > 0)
        {
            // At 125 Hz the square wave's third and fifth harmonics alias onto the tone, scaling it by 1 + 0.081 cos(4 phase).
            long sineQ8 = ((x * y) << 9) / power;
            scaleQ14 += scaleQ14 * (65536 - (2 * sineQ8 * sineQ8)) * 81 / 65_536_000;
        }

        return (int)((SquareRoot(power) << 14) / scaleQ14);
    }

    private int Cosine(int angle)
    {
        angle &= MaxPeriod - 1;
        angle = angle > 16 ? MaxPeriod - angle : angle;
        return angle > 8 ? -_cosine[16 - angle] : _cosine[angle];
    }
}
