using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeBci.Core;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Playing;

/// <summary>
/// A causal polyphase resampler for frames. Weights are whole numbers that sum to exactly 2^20 in every phase, and sums
/// stay below 2^53, so doubles hold them exactly: an offset passes unchanged, and the order of addition does not matter.
/// </summary>
internal sealed class Resampler
{
    private const double Unity = 1 << 20;
    private const int MostPhases = 1024;

    // Of the lower rate: flat to 0.33, and down 60 dB from 0.57.
    private const double CutOff = 0.45;

    private readonly double[]?[] _phases;
    private readonly double _stretch;
    private readonly int _taps;

    // Each sample is stored twice, so that the last _taps of them always lie side by side.
    private readonly double[][] _history;
    private readonly long[] _railedUntil;
    private long _pushed;
    private int _oldest;
    private bool _primed;
    private long _leadOff;
    private FrameMarks _marks;
    private FrameMarks _lastMarks;

    /// <summary>The rates are in any one unit.</summary>
    public Resampler(int channels, long from, long to)
    {
        _stretch = Math.Max(1, (double)from / to);
        _taps = (int)Math.Ceiling(2 * SincKernel.HalfWidth * _stretch / 8) * 8;

        // The more samples a frame spans, the less a fraction of one matters.
        long exactPhases = to / (long)BigInteger.GreatestCommonDivisor(from, to);
        _phases = new double[Math.Min(exactPhases, (long)Math.Ceiling(MostPhases / _stretch))][];
        _history = [.. Enumerable.Range(0, channels).Select(_ => new double[2 * _taps])];
        _railedUntil = new long[channels];
    }

    public void Push(Frame frame)
    {
        _marks |= frame.Marks;
        _lastMarks = frame.Marks & ~FrameMarks.Restart;
        _leadOff = frame.LeadOff;
        _pushed++;
        if ((frame.Marks & FrameMarks.Gap) != 0)
        {
            _primed = false;
            return;
        }

        for (int c = 0; c < _history.Length; c++)
        {
            // After a gap, the past is taken to have been level, so that an offset makes no step.
            if (!_primed)
            {
                Array.Fill(_history[c], frame.Counts[c]);
            }

            _history[c][_oldest] = _history[c][_oldest + _taps] = frame.Counts[c];
            _railedUntil[c] = ((frame.Railed >> c) & 1) != 0 ? _pushed + _taps : _railedUntil[c];
        }

        _primed = true;
        _oldest = _oldest + 1 == _taps ? 0 : _oldest + 1;
    }

    /// <summary>
    /// The frame that lies <paramref name="part"/>/<paramref name="whole"/> of a sample after the last one pushed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pull(long part, long whole, Frame frame)
    {
        int phase = (int)(part * _phases.Length / whole);
        double[] weights = _phases[phase] ??= Weights((double)phase / _phases.Length);
        (frame.Railed, frame.LeadOff, frame.Marks) = (0, _leadOff, _marks);
        _marks = _lastMarks;
        for (int c = 0; c < _history.Length; c++)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int tap = 0; tap < _taps; tap += Vector<double>.Count)
            {
                sum += new Vector<double>(_history[c], _oldest + tap) * new Vector<double>(weights, tap);
            }

            frame.Counts[c] = Math.Max((int)Math.Floor((Vector.Sum(sum) / Unity) + 0.5), -int.MaxValue);
            frame.Railed |= _pushed < _railedUntil[c] ? 1L << c : 0;
        }
    }

    private double[] Weights(double fraction)
    {
        double[] exact = [.. Enumerable.Range(0, _taps)
            .Select(tap => SincKernel.At(((_taps - 1 - tap + fraction) / _stretch) - SincKernel.HalfWidth, CutOff))];
        double scale = Unity / exact.Sum();
        double[] weights = [.. exact.Select(weight => Math.Round(weight * scale))];
        weights[Array.IndexOf(weights, weights.Max())] += Unity - weights.Sum();
        return weights;
    }
}
