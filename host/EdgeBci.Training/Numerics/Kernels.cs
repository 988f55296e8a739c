using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeBci.Training.Numerics;

/// <summary>
/// The inner loops, on column-major storage. No sum's order depends on the vector width and no multiply is fused with an add,
/// so every processor gives the same bits. The sums of TensorPrimitives do depend on the width.
/// </summary>
internal static class Kernels
{
    /// <summary>C += A B, where A is <paramref name="rows"/> x <paramref name="inner"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyAdd(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int rows, int inner)
    {
        int columns = b.Length / inner;
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Length, rows * inner);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Length, rows * columns);
        int column = 0;
        for (; column + 4 <= columns; column += 4)
        {
            FourColumns(a, b.Slice(column * inner, 4 * inner), c.Slice(column * rows, 4 * rows), rows, inner);
        }

        for (; column < columns; column++)
        {
            OneColumn(a, b.Slice(column * inner, inner), c.Slice(column * rows, rows), 0);
        }
    }

    /// <summary>y += weight x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double weight, ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        var from = MemoryMarshal.Cast<double, Vector<double>>(x);
        var to = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] += from[i] * weight;
        }

        for (int i = from.Length * Vector<double>.Count; i < x.Length; i++)
        {
            y[i] += x[i] * weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = 0;
        for (; i < x.Length - 3; i += 4)
        {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }

        for (; i < x.Length; i++)
        {
            s0 += x[i] * y[i];
        }

        return s0 + s1 + (s2 + s3);
    }

    // A tile of two vectors by four columns stays in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourColumns(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int rows, int inner)
    {
        int width = Vector<double>.Count;
        ref double left = ref MemoryMarshal.GetReference(a);
        ref double right = ref MemoryMarshal.GetReference(b);
        int row = 0;
        for (; row + (2 * width) <= rows; row += 2 * width)
        {
            Vector<double> u0 = default, u1 = default, u2 = default, u3 = default;
            Vector<double> v0 = default, v1 = default, v2 = default, v3 = default;
            for (nint k = 0, at = row; k < inner; k++, at += rows)
            {
                var upper = Vector.LoadUnsafe(ref left, (nuint)at);
                var lower = Vector.LoadUnsafe(ref left, (nuint)(at + width));
                var factor = new Vector<double>(Unsafe.Add(ref right, k));
                u0 += upper * factor;
                v0 += lower * factor;
                factor = new Vector<double>(Unsafe.Add(ref right, k + inner));
                u1 += upper * factor;
                v1 += lower * factor;
                factor = new Vector<double>(Unsafe.Add(ref right, k + (2 * inner)));
                u2 += upper * factor;
                v2 += lower * factor;
                factor = new Vector<double>(Unsafe.Add(ref right, k + (3 * inner)));
                u3 += upper * factor;
                v3 += lower * factor;
            }

            Add(u0, v0, c[row..]);
            Add(u1, v1, c[(row + rows)..]);
            Add(u2, v2, c[(row + (2 * rows))..]);
            Add(u3, v3, c[(row + (3 * rows))..]);
        }

        for (int column = 0; column < 4 && row < rows; column++)
        {
            OneColumn(a, b.Slice(column * inner, inner), c.Slice(column * rows, rows), row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OneColumn(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int row)
    {
        int width = Vector<double>.Count;
        int rows = c.Length;
        ref double left = ref MemoryMarshal.GetReference(a);
        for (; row + (2 * width) <= rows; row += 2 * width)
        {
            Vector<double> upper = default, lower = default;
            for (int k = 0, at = row; k < b.Length; k++, at += rows)
            {
                var factor = new Vector<double>(b[k]);
                upper += Vector.LoadUnsafe(ref left, (nuint)at) * factor;
                lower += Vector.LoadUnsafe(ref left, (nuint)(at + width)) * factor;
            }

            Add(upper, lower, c[row..]);
        }

        for (; row + width <= rows; row += width)
        {
            Vector<double> sum = default;
            for (int k = 0, at = row; k < b.Length; k++, at += rows)
            {
                sum += Vector.LoadUnsafe(ref left, (nuint)at) * b[k];
            }

            (new Vector<double>(c[row..]) + sum).CopyTo(c[row..]);
        }

        for (; row < rows; row++)
        {
            double sum = 0;
            for (int k = 0, at = row; k < b.Length; k++, at += rows)
            {
                sum += Unsafe.Add(ref left, at) * b[k];
            }

            c[row] += sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector<double> upper, Vector<double> lower, Span<double> target)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(target);
        vectors[0] += upper;
        vectors[1] += lower;
    }
}
