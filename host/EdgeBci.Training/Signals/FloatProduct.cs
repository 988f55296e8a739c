using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeBci.Training.Signals;

/// <summary>
/// The one product behind every projection and covariance of samples. Vectors run along the result's rows, nothing is summed
/// across lanes and no multiplication is fused with its addition, so every processor gives the same bits.
/// </summary>
internal static class FloatProduct
{
    // Eight rows at once hide the latency of the additions.
    private const int TileRows = 8;

    private enum Triangle
    {
        None,
        Right,
        Result,
    }

    private interface ILanes<T>
    {
        static abstract T Load(ref float source);

        static abstract T AddProduct(T sum, float factor, T values);
    }

    /// <summary>The least length, of <paramref name="count"/> or more, that is a whole number of vectors.</summary>
    public static int Padded(int count) => (count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>result[r, :] = sum over k of left[r * rowStep + k] * right[k, :].</summary>
    /// <param name="width">The padded length of the rows of <paramref name="right"/> and <paramref name="result"/>.</param>
    /// <param name="triangular">Whether <paramref name="right"/> is square and zero above its diagonal, which is skipped.</param>
    public static void Multiply(
        ReadOnlySpan<float> left, int rowStep, ReadOnlySpan<float> right, Span<float> result, int width,
        bool triangular = false) =>
        Multiply(left, rowStep, 1, right, result, width, triangular ? Triangle.Right : Triangle.None);

    /// <summary>The lower triangle of samples' samples. What lies above it in <paramref name="result"/> means nothing.</summary>
    public static void Scatter(ReadOnlySpan<float> samples, Span<float> result, int width) =>
        Multiply(samples, 1, width, samples, result, width, Triangle.Result);

    private static void Multiply(
        ReadOnlySpan<float> left, int rowStep, int innerStep, ReadOnlySpan<float> right, Span<float> result, int width,
        Triangle lower)
    {
        int rows = result.Length / width, inner = right.Length / width;
        ArgumentOutOfRangeException.ThrowIfNotEqual(width, Padded(width));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(((rows - 1) * rowStep) + ((inner - 1) * innerStep), left.Length);
        for (int row = 0; row < rows; row += TileRows)
        {
            int tileRows = Math.Min(TileRows, rows - row);
            for (int column = 0; column < (lower == Triangle.Result ? row + tileRows : width);)
            {
                int skipped = lower == Triangle.Right ? Math.Min(column, inner - 1) : 0;
                var shape = new Shape(tileRows, rowStep, inner - skipped, innerStep, width);
                ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(left), (row * rowStep) + (skipped * innerStep));
                ref float top = ref Unsafe.Add(ref MemoryMarshal.GetReference(right), (skipped * width) + column);
                ref float target = ref result[(row * width) + column];
                column += Vector512.IsHardwareAccelerated && column + Vector512<float>.Count <= width
                    ? Tile<Vector512<float>, WideLanes>(ref first, ref top, ref target, shape)
                    : Tile<Vector<float>, Lanes>(ref first, ref top, ref target, shape);
            }
        }
    }

    // Returns the number of columns made. Past the last row, that row is made again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Tile<T, TLanes>(ref float left, ref float right, ref float result, in Shape shape)
        where T : struct
        where TLanes : struct, ILanes<T>
    {
        int last = shape.Rows - 1;
        int r1 = Math.Min(1, last), r2 = Math.Min(2, last), r3 = Math.Min(3, last), r4 = Math.Min(4, last);
        int r5 = Math.Min(5, last), r6 = Math.Min(6, last), r7 = Math.Min(7, last);
        nint step = shape.RowStep, innerStep = shape.InnerStep, width = shape.Width;
        nint o1 = r1 * step, o2 = r2 * step, o3 = r3 * step, o4 = r4 * step, o5 = r5 * step, o6 = r6 * step, o7 = r7 * step;
        T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        for (nint k = 0, inner = shape.Inner; k < inner; k++)
        {
            ref float a = ref Unsafe.Add(ref left, k * innerStep);
            T b = TLanes.Load(ref Unsafe.Add(ref right, k * width));
            s0 = TLanes.AddProduct(s0, a, b);
            s1 = TLanes.AddProduct(s1, Unsafe.Add(ref a, o1), b);
            s2 = TLanes.AddProduct(s2, Unsafe.Add(ref a, o2), b);
            s3 = TLanes.AddProduct(s3, Unsafe.Add(ref a, o3), b);
            s4 = TLanes.AddProduct(s4, Unsafe.Add(ref a, o4), b);
            s5 = TLanes.AddProduct(s5, Unsafe.Add(ref a, o5), b);
            s6 = TLanes.AddProduct(s6, Unsafe.Add(ref a, o6), b);
            s7 = TLanes.AddProduct(s7, Unsafe.Add(ref a, o7), b);
        }

        Store(s0, ref result, 0);
        Store(s1, ref result, r1 * width);
        Store(s2, ref result, r2 * width);
        Store(s3, ref result, r3 * width);
        Store(s4, ref result, r4 * width);
        Store(s5, ref result, r5 * width);
        Store(s6, ref result, r6 * width);
        Store(s7, ref result, r7 * width);
        return Unsafe.SizeOf<T>() / sizeof(float);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(T values, ref float target, nint offset) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref target, offset)), values);

    private readonly record struct Shape(int Rows, int RowStep, int Inner, int InnerStep, int Width);

    private readonly struct Lanes : ILanes<Vector<float>>
    {
        public static Vector<float> Load(ref float source) => Vector.LoadUnsafe(ref source);

        public static Vector<float> AddProduct(Vector<float> sum, float factor, Vector<float> values) => sum + (values * factor);
    }

    // Vector<T> stays at 256 bits where the processor has 512.
    private readonly struct WideLanes : ILanes<Vector512<float>>
    {
        public static Vector512<float> Load(ref float source) => Vector512.LoadUnsafe(ref source);

        public static Vector512<float> AddProduct(Vector512<float> sum, float factor, Vector512<float> values) =>
            sum + (values * factor);
    }
}
