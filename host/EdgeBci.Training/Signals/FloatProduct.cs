using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeBci.Training.Signals;

/// <summary>
/// The one product behind every projection and covariance of samples. Vectors run along the result's rows and nothing
/// is summed across lanes, so the result does not depend on their width.
/// </summary>
internal static class FloatProduct
{
    /// <summary>The least length, of <paramref name="count"/> or more, that is a whole number of vectors.</summary>
    public static int Padded(int count) => (count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>result[r, :] = sum over k of left[r * rowStep + k * innerStep] * right[k, :].</summary>
    /// <param name="width">The padded length of the rows of <paramref name="right"/> and <paramref name="result"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<float> left, int rowStep, int innerStep, ReadOnlySpan<float> right, Span<float> result, int width)
    {
        int rows = result.Length / width;
        int inner = right.Length / width;
        ArgumentOutOfRangeException.ThrowIfNotEqual(width, Padded(width));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(((rows - 1) * rowStep) + ((inner - 1) * innerStep), left.Length);

        // Eight rows at once hide the latency of the additions. Past the last row, that row is made again.
        for (int row = 0; row < rows; row += 8)
        {
            int last = rows - 1 - row;
            int r1 = Math.Min(1, last), r2 = Math.Min(2, last), r3 = Math.Min(3, last), r4 = Math.Min(4, last);
            int r5 = Math.Min(5, last), r6 = Math.Min(6, last), r7 = Math.Min(7, last);
            nint o1 = r1 * rowStep, o2 = r2 * rowStep, o3 = r3 * rowStep, o4 = r4 * rowStep;
            nint o5 = r5 * rowStep, o6 = r6 * rowStep, o7 = r7 * rowStep;
            for (int column = 0; column < width; column += Vector<float>.Count)
            {
                Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
                Vector<float> s4 = default, s5 = default, s6 = default, s7 = default;
                ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(left), row * rowStep);
                ref float top = ref Unsafe.Add(ref MemoryMarshal.GetReference(right), column);
                for (nint k = 0; k < inner; k++)
                {
                    ref float a = ref Unsafe.Add(ref first, k * innerStep);
                    Vector<float> b = Vector.LoadUnsafe(ref top, (nuint)(k * width));
                    s0 = Vector.MultiplyAddEstimate(new Vector<float>(a), b, s0);
                    s1 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o1)), b, s1);
                    s2 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o2)), b, s2);
                    s3 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o3)), b, s3);
                    s4 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o4)), b, s4);
                    s5 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o5)), b, s5);
                    s6 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o6)), b, s6);
                    s7 = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref a, o7)), b, s7);
                }

                ref float target = ref result[(row * width) + column];
                s0.StoreUnsafe(ref target);
                s1.StoreUnsafe(ref target, (nuint)(r1 * width));
                s2.StoreUnsafe(ref target, (nuint)(r2 * width));
                s3.StoreUnsafe(ref target, (nuint)(r3 * width));
                s4.StoreUnsafe(ref target, (nuint)(r4 * width));
                s5.StoreUnsafe(ref target, (nuint)(r5 * width));
                s6.StoreUnsafe(ref target, (nuint)(r6 * width));
                s7.StoreUnsafe(ref target, (nuint)(r7 * width));
            }
        }
    }
}
