using System;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// A weighted sum of two matrices, as one product: their elements are two rows, and a third row of ones carries the rounding.
/// </summary>
internal sealed class Blend
{
    private readonly BlockKernels _kernels;
    private readonly int[] _weights = new int[3];
    private readonly int[] _rows;
    private readonly int _length;

    public Blend(BlockKernels kernels, int length)
    {
        _kernels = kernels;
        _length = length;
        _rows = new int[3 * length];
        for (int i = 2 * length; i < _rows.Length; i++)
        {
            _rows[i] = 1;
        }
    }

    /// <summary>output = (a p + b q + offset) >> shift, which rounds down. The output may be one of the two.</summary>
    public void Of(int[] a, int p, int[] b, int q, int offset, int shift, int[] output)
    {
        Array.Copy(a, 0, _rows, 0, _length);
        Array.Copy(b, 0, _rows, _length, _length);
        _weights[0] = p;
        _weights[1] = q;
        _weights[2] = offset - (1 << (shift - 1));
        _kernels.Multiply(_weights, _rows, output, 1, 3, _length, shift, int.MaxValue);
    }
}
