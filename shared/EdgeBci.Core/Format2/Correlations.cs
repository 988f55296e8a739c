using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>Turns sums of products into correlations.</summary>
internal static class Correlations
{
    public const int One = 1 << Format2Layout.CorrelationBits;

    /// <summary>The largest sum of squares that has room to be normalised: about 4 mV in the band, counts^2 Q8.</summary>
    public const long MostEnergy = 1L << 48;

    /// <summary>
    /// R[i, j] = sums[i, j] / (roots[i] roots[j]), Q26, where roots[i] is the root of sums[i, i], and at least 1.
    /// It reads the lower triangle. A channel that is not among <paramref name="used"/> is made uncorrelated.
    /// </summary>
    public static void Normalise(long[] sums, long used, long[] roots, int[] correlation)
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
                    (others & 1) != 0 ? (int)((((sums[row + j] << 12) / root) << 14) / roots[j]) : i == j ? One : 0;
            }
        }
    }
}
