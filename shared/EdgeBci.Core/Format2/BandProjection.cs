using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// What one band's samples are multiplied by: D^-1 W [I | F']. D holds the channels' levels, and W is the inverse root of their
/// correlation matrix, both from the running covariance. Whitening by way of the correlations undoes a change of electrode
/// gains exactly. An output's squares sum to about one (Q24) over a usual hop.
/// </summary>
internal sealed class BandProjection
{
    /// <summary>Samples (counts Q4) times <see cref="Matrix"/>, shifted by this, are Q12.</summary>
    public const int Shift = 22;

    public const int RepairBits = 20;

    /// <summary>Channels x outputs.</summary>
    public readonly int[] Matrix;

    /// <summary>
    /// Channels x channels, Q20: replaces each lost channel by its regression on the others, and keeps the others.
    /// </summary>
    public readonly int[] Repair;

    /// <summary>The energy in a usual hop that its regression leaves of each lost channel, counts^2 Q8.</summary>
    public readonly long[] Residuals;

    /// <summary>The share of each filter's variance that the remaining channels carry, Q16.</summary>
    public readonly int[] Kept;

    /// <summary>The root of each channel's energy in a usual hop, counts Q4.</summary>
    public readonly long[] Roots;

    /// <summary>Bit c: channel c plays no part.</summary>
    public long Lost;

    /// <summary>The whitened channels' total variance: the dimensions that are left, Q16.</summary>
    public int Dimensions;

    private readonly Format2Model _model;
    private readonly BandConstants _band;
    private readonly Workspace _work;
    private readonly int[] _direction;
    private readonly int _width;

    public BandProjection(Format2Model model, BandConstants band, Workspace work)
    {
        _model = model;
        _band = band;
        _work = work;
        _width = model.Width;
        Matrix = new int[_width * band.Outputs];
        Repair = new int[_width * _width];
        Residuals = new long[_width];
        Kept = new int[band.FilterCount];
        Roots = new long[_width];
        _direction = new int[_width];
    }

    /// <summary>Leaves the root of the correlation matrix in the workspace.</summary>
    public void Build(RunningCovariance covariance, long lost)
    {
        MatrixRoot root = _work.Root;
        _model.Kernels.Correlate(covariance.Sums, _model.AllChannels, Roots, root.Scratch);
        root.Of(root.Scratch, Format2Layout.RidgeBits);
        int[] whitener = root.Inverse;

        // W R W = I - ridge W W, so a direction that is empty, as under an average reference, does not count.
        _model.Kernels.SumSquares(whitener, _work.Columns, _width, _width);
        long dimensions = 0;
        for (int c = 0; c < _model.ChannelCount; c++)
        {
            dimensions += Fixed.OneQ16 - (_work.Columns[c] >> ((2 * MatrixRoot.InverseBits) + Format2Layout.RidgeBits - 16));
        }

        Lost = lost;
        Array.Clear(Residuals, 0, _width);
        for (int f = 0; f < Kept.Length; f++)
        {
            Kept[f] = Fixed.OneQ16;
        }

        for (int c = 0; c < _model.ChannelCount; c++)
        {
            dimensions -= ((lost >> c) & 1) != 0 && FoldOut(whitener, c) ? Fixed.OneQ16 : 0;
        }

        Dimensions = (int)Fixed.Max(Fixed.OneQ16, dimensions);
        if (lost != 0)
        {
            BuildRepair(whitener);
        }

        for (int c = 0, at = 0; c < _model.ChannelCount; c++)
        {
            long level = Roots[c];
            for (int end = at + _width; at < end; at++)
            {
                long scaled = ((long)whitener[at] << (12 + Shift - MatrixRoot.InverseBits)) / level;
                whitener[at] = scaled > int.MaxValue ? int.MaxValue : scaled < -int.MaxValue ? -int.MaxValue : (int)scaled;
            }
        }

        for (int at = _model.ChannelCount * _width; at < whitener.Length; at++)
        {
            whitener[at] = 0;
        }

        _model.Kernels.Multiply(
            whitener, _band.Basis, Matrix, _width, _width, _band.Outputs, Format2Layout.FilterBits, int.MaxValue);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Ints(Matrix);
        codec.Ints(Repair);
        codec.Longs(Residuals);
        codec.Ints(Kept);
        Lost = codec.Long(Lost);
        Dimensions = (int)codec.Between(Dimensions, Fixed.OneQ16, int.MaxValue);
    }

    // To replace a channel by its regression on the others is to project its row u of W out of the whitened space:
    // W -= W u u', with u at unit length. False if the channels that were folded out before it span that row already.
    private bool FoldOut(int[] whitener, int channel)
    {
        int[] u = _direction;
        Array.Copy(whitener, channel * _width, u, 0, _width);
        Array.Clear(whitener, channel * _width, _width);
        long length = Fixed.Sqrt(Along(u, 0, 1, 0), 0);
        if (length < 1 << (MatrixRoot.InverseBits - 8))
        {
            return false;
        }

        for (int i = 0; i < _width; i++)
        {
            u[i] = (int)(((long)u[i] << 28) / length);
        }

        for (int row = 0; row < whitener.Length; row += _width)
        {
            long along = Along(whitener, row, 1, 28);
            for (int i = 0; i < _width; i++)
            {
                whitener[row + i] -= (int)((along * u[i]) >> 28);
            }
        }

        for (int f = 0; f < Kept.Length; f++)
        {
            long along = Along(_band.Basis, _width + f, _band.Outputs, 28);
            Kept[f] = (int)Fixed.Max(0, Kept[f] - ((along * along) >> 12));
        }

        // A channel is its row of the root times the whitened signal, so its part along u is what regression cannot know.
        for (int c = 0; c < _model.ChannelCount; c++)
        {
            long unknown = (Along(_work.Root.MinusRoot, c * _width, 1, 28) * Roots[c]) >> Format2Layout.CorrelationBits;
            Residuals[c] += ((Lost >> c) & 1) != 0 ? unknown * unknown : 0;
        }

        return true;
    }

    // Repair = D^-1 W R^1/2 D.
    private void BuildRepair(int[] whitener)
    {
        const int ProductBits = MatrixRoot.InverseBits + Format2Layout.CorrelationBits;
        _model.Kernels.Multiply(
            whitener, _work.Root.MinusRoot, Repair, _width, _width, _width, ProductBits - RepairBits, int.MaxValue);
        for (int i = 0; i < Repair.Length; i++)
        {
            int from = i / _width, to = i % _width;
            Repair[i] = ((Lost >> to) & 1) == 0 ? (from == to ? 1 << RepairBits : 0)
                : from >= _model.ChannelCount ? 0
                : (int)Fixed.Clamp(-Repair[i] * Roots[to] / Roots[from], int.MaxValue);
        }
    }

    // The dot product of the direction with a row or a column of a matrix, shifted.
    private long Along(int[] matrix, int first, int step, int shift)
    {
        long sum = 0;
        for (int i = 0; i < _width; i++)
        {
            sum += (long)matrix[first + (i * step)] * _direction[i];
        }

        return sum >> shift;
    }
}
