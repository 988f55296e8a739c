using System;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// The symmetric square root of a correlation matrix, and its inverse, by the coupled Newton-Schulz iteration:
/// T = (3 I - Z Y) / 2, Y = Y T, Z = T Z. From Y = A / s and Z = I / s, with s^2 at least A's order, Y tends to the root of A
/// and Z to its inverse. The results hold until the next call, and so do the scratch matrices that others borrow.
/// </summary>
internal sealed class MatrixRoot(BlockKernels kernels, int width)
{
    public const int InverseBits = 22;

    private const int StepBits = 28;
    private const int MostSteps = 24;

    // The error is squared by each step, so one more after 2^-8 is enough.
    private const int ToleranceBits = 8;

    // Z Y / 2, Y and Z stay under 0.5, 2 and 91 unless the iteration diverges. These limits keep every sum within 63 bits.
    private const int ProductLimit = 3 << 26, RootLimit = 3 << 26, InverseLimit = 1 << 29;

    /// <summary>Minus the root, Q26. With that sign, T is a product and a change to its diagonal.</summary>
    public int[] MinusRoot = new int[width * width];

    /// <summary>The inverse root, Q22.</summary>
    public int[] Inverse = new int[width * width];

    /// <summary>Free for others to use between calls.</summary>
    public int[] Scratch = new int[width * width], MoreScratch = new int[width * width];

    public readonly Blend Blend = new(kernels, width * width);

    private int _held;

    /// <summary>
    /// A = correlation + 2^-ridgeBits I. The correlation is Q26, and may be <see cref="Scratch"/>.
    /// A matrix that is not positive definite has no root. No signal gives one, but an image may: both results are then I.
    /// </summary>
    public void Of(int[] correlation, int ridgeBits)
    {
        int scaleBits = width <= 4 ? 1 : width <= 16 ? 2 : 3;

        // -(r >> n) = (-r + 2^n - 1) >> n.
        Blend.Of(correlation, -1, correlation, 0, (1 << scaleBits) - 1, scaleBits, MinusRoot);
        Array.Clear(Inverse, 0, Inverse.Length);
        for (int i = 0; i < correlation.Length; i += width + 1)
        {
            MinusRoot[i] -= Correlations.One >> (ridgeBits + scaleBits);
            Inverse[i] = 1 << (InverseBits - scaleBits);
        }

        _held = 0;
        for (int step = 0; step < MostSteps && _held == 0; step++)
        {
            if (Step() <= 1 << (StepBits - ToleranceBits) && _held == 0)
            {
                return;
            }
        }

        for (int i = 0; i < Inverse.Length; i++)
        {
            MinusRoot[i] = i % (width + 1) == 0 ? -Correlations.One : 0;
            Inverse[i] = i % (width + 1) == 0 ? 1 << InverseBits : 0;
        }
    }

    // Returns the trace of T - I, which is half the error before this step, Q28.
    private long Step()
    {
        int[] t = MoreScratch, next = Scratch;
        Multiply(Inverse, MinusRoot, t, InverseBits + Format2Layout.CorrelationBits + 1 - StepBits, ProductLimit);
        long error = 0;
        for (int stride = width + 1, i = t.Length - 1; i >= 0; i -= stride)
        {
            error += (t[i] += 3 << (StepBits - 1)) - (1 << StepBits);
        }

        Multiply(MinusRoot, t, next, StepBits, RootLimit);
        Scratch = MinusRoot;
        MinusRoot = next;
        next = Scratch;
        Multiply(t, Inverse, next, StepBits, InverseLimit);
        Scratch = Inverse;
        Inverse = next;
        return error;
    }

    private void Multiply(int[] left, int[] right, int[] output, int shift, int limit) =>
        _held += kernels.Multiply(left, right, output, width, width, width, shift, limit);
}
