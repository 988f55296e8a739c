using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Tells whether the signal fits the model, from the mean correlations B of the last 10 s and the calibration's A.
/// Their divergence is J = tr(A^-1 B) tr(B^-1 A) / n^2 - 1, which no electrode's gain changes. Two leads are swapped if to
/// exchange them takes most of J away. Otherwise a large J means that a calibration is due.
/// </summary>
internal sealed class FitCheck
{
    private const int MemoryHops = 40, LeastHops = 24;

    // In a narrower band, a hop holds too few independent samples for its correlations to be like the calibration's.
    private const int LeastWidthMilliHz = 6000;

    // A ridge of 1/256 keeps the faintest directions, which are mostly the amplifier's noise, from deciding.
    // An average reference leaves one direction empty, and every change of gain turns it, so that takes a ridge of 1/16.
    private const int UsualRidgeBits = 8, ShortRankRidgeBits = 4;

    private const int Bits = 14, One = 1 << Bits;

    // J at which a calibration is due. An exchange must leave under that and under 2/5 of J, and take 0.75 off it. Q14.
    private const long DueDivergence = 8 * One, LeastGain = 3 * One / 4;

    /// <summary>Bit c: channel c is one of two that seem to be swapped.</summary>
    public long Swapped;

    /// <summary>J over the level at which a calibration is due, Q16.</summary>
    public int Drift;

    private readonly Format2Model _model;
    private readonly BandConstants _band;
    private readonly MatrixRoot _root;
    private readonly int[] _today; // B, Q26
    private readonly int[] _calibration; // A on the same channels, Q26
    private readonly int[] _calibrationInverse; // Q20
    private readonly int _width, _ridgeBits;
    private long _used, _invertedFor;
    private int _hops, _sinceCheck;

    public FitCheck(Format2Model model, BandConstants band, MatrixRoot root, bool shortRank)
    {
        _model = model;
        _band = band;
        _root = root;
        _ridgeBits = shortRank ? ShortRankRidgeBits : UsualRidgeBits;
        _width = model.Width;
        _today = new int[_width * _width];
        _calibration = new int[_width * _width];
        _calibrationInverse = new int[_width * _width];
    }

    public bool Fails => Swapped != 0 || Drift >= Fixed.OneQ16;

    /// <summary>Takes the correlations (Q26) of a sound hop. The mean starts again when the channels in use change.</summary>
    public void Add(int[] correlation, long used)
    {
        _hops = used != _used ? 1 : (int)Fixed.Min(_hops + 1, MemoryHops);
        _used = used;
        int share = Fixed.OneQ16 / _hops;
        _root.Blend.Of(_today, Fixed.OneQ16 - share, correlation, share, 0, 16, _today);
        _sinceCheck += _sinceCheck < 2 * _model.UpdateHops ? 1 : 0;
        if (_hops >= LeastHops && _sinceCheck == 2 * _model.UpdateHops && _band.WidthMilliHz >= LeastWidthMilliHz)
        {
            _sinceCheck = 0;
            Check();
        }
    }

    public void Transfer(StateCodec codec)
    {
        Swapped = codec.Long(Swapped);
        Drift = codec.Int(Drift);
        codec.Ints(_today);
        _used = codec.Long(_used);
        _hops = codec.Within(_hops, MemoryHops + 1);
        _sinceCheck = codec.Int(_sinceCheck);
    }

    private void Check()
    {
        if (_invertedFor != _used)
        {
            _invertedFor = _used;
            for (int at = 0; at < _calibration.Length; at++)
            {
                int i = at / _width, j = at % _width;
                _calibration[at] = i == j || ((_used >> i) & (_used >> j) & 1) != 0 ? _band.Correlation[at] : 0;
            }

            _root.Of(_calibration, _ridgeBits);
            Square(_root.Inverse, _calibrationInverse);
        }

        _root.Of(_today, _ridgeBits);
        int[] inverse = _root.MinusRoot, forward = _root.Scratch, backward = _root.MoreScratch;
        Square(_root.Inverse, inverse);
        long forwardTrace = Multiply(_calibrationInverse, _today, forward),
            backwardTrace = Multiply(inverse, _calibration, backward);
        long count = 0;
        for (int c = 0; c < _model.ChannelCount; c++)
        {
            count += (_used >> c) & 1;
        }

        long divergence = Divergence(forwardTrace, backwardTrace, count);
        long best = Fixed.Min(Fixed.Min(2 * divergence / 5, divergence - LeastGain), DueDivergence);
        Drift = (int)Fixed.Min((divergence << 16) / DueDivergence, 2 * Fixed.OneQ16);
        Swapped = 0;
        for (int i = 1; i < _model.ChannelCount && best > 0; i++)
        {
            for (int j = 0; j < i; j++)
            {
                long exchanged = Divergence(
                    forwardTrace - Saving(forward, _calibrationInverse, _today, i, j),
                    backwardTrace - Saving(backward, inverse, _calibration, i, j),
                    count);
                if (exchanged < best && ((_used >> i) & (_used >> j) & 1) != 0)
                {
                    best = exchanged;
                    Swapped = (1L << i) | (1L << j);
                }
            }
        }
    }

    private static long Divergence(long forward, long backward, long count) =>
        Fixed.Max(0, ((forward / count * (backward / count)) >> Bits) - One);

    // What exchanging i and j in C takes off tr(P C), Q14: twice the sum over the other channels k of (Pik - Pjk) (Cik - Cjk).
    // The product M = P C gives that sum over all k, and the terms of i and j themselves are taken out again.
    private long Saving(int[] m, int[] p, int[] c, int i, int j)
    {
        int ii = (i * _width) + i, jj = (j * _width) + j, ij = (i * _width) + j;
        long own = (((long)p[ii] + p[jj] - (2L * p[ij])) * (Correlations.One - c[ij])) >> (46 - Bits);
        return 2 * ((long)m[ii] + m[jj] - m[ij] - m[(j * _width) + i] - own);
    }

    // Q22 by Q22 gives Q20.
    private void Square(int[] root, int[] square) =>
        _model.Kernels.Multiply(root, root, square, _width, _width, _width, 24, 1 << 29);

    // product = P C, Q20 by Q26 in Q14. Returns tr(P (C + ridge I)) over the channels in use.
    private long Multiply(int[] p, int[] c, int[] product)
    {
        _model.Kernels.Multiply(p, c, product, _width, _width, _width, 46 - Bits, 1 << 30);
        long trace = 0;
        for (int i = 0; i < _model.ChannelCount; i++)
        {
            int at = (i * _width) + i;
            trace += ((_used >> i) & 1) == 0 ? 0 : product[at] + (p[at] >> (20 - Bits + _ridgeBits));
        }

        return trace;
    }
}
