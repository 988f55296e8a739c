namespace EdgeBci.Core.Kernels;

/// <summary>
/// All of format 2's work that grows with the number of samples. Every implementation gives the same bits.
/// A block is a matrix of 32-bit values by rows, as a rule a row a sample, and its width is a multiple of <see cref="Lanes"/>.
/// Sums of products are exact in 64 bits, and wrap beyond. To narrow one is to add half, shift right, and hold the result
/// within a limit either side of zero. A kernel that narrows returns how many values it held. No output may be an input.
/// </summary>
internal abstract class BlockKernels
{
    public const int Lanes = 4;

    /// <summary>The fraction bits of filter coefficients.</summary>
    public const int CoefficientBits = 24;

    /// <summary>The largest output of a band-pass section: 47 mV, in counts Q4.</summary>
    public const int SampleLimit = 1 << 25;

    /// <summary>Rows of a band-pass's state: x[n-1], x[n-2], y[n-1], y[n-2], z[n-1], z[n-2].</summary>
    public const int BandPassStateRows = 6;

    private static BlockKernels? s_default;

    /// <summary>What new runtimes use: the fastest at hand, unless the platform has set its own.</summary>
    public static BlockKernels Default
    {
#if VECTOR_KERNELS
        get => s_default ??= VectorKernels.IsSupported ? new VectorKernels() : new PortableKernels();
#else
        get => s_default ??= new PortableKernels();
#endif
        set => s_default = value;
    }

    /// <summary>The width of a block that has room for so many columns.</summary>
    public static int Padded(int columns) => (columns + Lanes - 1) & -Lanes;

    /// <summary>
    /// A decimating FIR filter on each column: output[r] = the sum of taps[t] input[first + r step - t], narrowed by 24 bits.
    /// </summary>
    public abstract int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit);

    /// <summary>
    /// Two direct-form-I sections on each column, each y[n] = g (x[n] - x[n-2]) - a1 y[n-1] - a2 y[n-2], narrowed by 24 bits to
    /// <see cref="SampleLimit"/>. Of an even number of rows, it keeps the outputs of rows 1, 3, 5 and so on.
    /// </summary>
    /// <param name="sections">g, a1 and a2 of the first section, then of the second, Q24.</param>
    public abstract int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width);

    /// <summary>output (rows x width) = left (rows x inner) times right (inner x width), narrowed by 1 to 32 bits.</summary>
    public abstract int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit);

    /// <summary>sums[c] = the sum over the rows of input[r, c]^2.</summary>
    public abstract void SumSquares(int[] input, long[] sums, int rows, int width);

    /// <summary>
    /// sums[i, j] = the sum over the rows of input[r, i] input[r, j], for the first <paramref name="order"/> columns.
    /// </summary>
    /// <param name="order">A multiple of <see cref="Lanes"/>, and the width of <paramref name="sums"/>.</param>
    public abstract void SumProducts(int[] input, long[] sums, int rows, int width, int order);

    // The rest is work for each hop, on sums. Only an interpreter needs other bodies than these.

    /// <summary>
    /// R[i, j] = sums[i, j] / (roots[i] roots[j]), Q26, where roots[i] is the root of sums[i, i], and at least 1.
    /// It reads the lower triangle. A channel that is not among <paramref name="used"/> is made uncorrelated.
    /// </summary>
    /// <param name="roots">As long as the matrices are wide. Its old values are only guesses, below 2^32.</param>
    public virtual void Correlate(long[] sums, long used, long[] roots, int[] correlation)
    {
        int width = roots.Length;
        for (int i = 0; i < width; i++)
        {
            int row = i * width;
            long root = roots[i] = Fixed.Max(1, Fixed.Sqrt(sums[row + i], roots[i]));
            long others = ((used >> i) & 1) != 0 ? used : 0;
            for (int j = 0; j <= i; j++, others >>= 1)
            {
                correlation[row + j] = correlation[(j * width) + i] =
                    (others & 1) != 0 ? (int)((((sums[row + j] << 12) / root) << 14) / roots[j]) : i == j ? 1 << 26 : 0;
            }
        }
    }

    /// <summary>totals += sums times a weight in Q12, rounded, in the lower triangle of so many rows.</summary>
    public virtual void Accumulate(long[] sums, int weight, long[] totals, int rows, int width)
    {
        for (int i = 0; i < rows; i++)
        {
            for (int at = i * width, last = at + i; at <= last; at++)
            {
                totals[at] += ((sums[at] * weight) + (1 << 11)) >> 12;
            }
        }
    }

    /// <summary>
    /// Column 0 of the output's row r = ln((sums[first + r] + earlier[r]) / 2), from Q24 to Q16, for each of the earlier sums.
    /// </summary>
    public virtual void LogMeans(long[] sums, int first, long[] earlier, int[] output, int width)
    {
        for (int r = 0; r < earlier.Length; r++)
        {
            output[r * width] = Fixed.Ln((sums[first + r] + earlier[r]) >> 1, 24);
        }
    }
}
