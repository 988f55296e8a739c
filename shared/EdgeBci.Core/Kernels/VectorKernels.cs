#if VECTOR_KERNELS
using System;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Four = System.Runtime.Intrinsics.Vector256<long>;

namespace EdgeBci.Core.Kernels;

/// <summary>
/// The kernels on four columns at once, by AVX2 or NEON. Each checks its blocks' sizes once, and not each index.
/// </summary>
internal sealed class VectorKernels : BlockKernels
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool IsSupported => Avx2.IsSupported || AdvSimd.IsSupported;

    [MethodImpl(Hot)]
    public override int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit)
    {
        // Two rows share each tap. Where their number is odd, the last is paired with itself.
        ref int oldest = ref Block(input.AsSpan((first - taps.Length + 1) * width), ((rows - 1) * step) + taps.Length, width);
        ref int result = ref Block(output, rows, width);
        var narrow = new Narrowing(CoefficientBits, limit);
        int held = 0;
        for (int r = 0; r < rows; r += 2)
        {
            int more = r + 1 < rows ? 1 : 0;
            nint apart = more * step * width;
            for (int c = 0; c < width; c += Lanes)
            {
                Four a = default, b = default;
                nint at = (((r * step) + taps.Length - 1) * width) + c;
                foreach (int tap in taps)
                {
                    Four weight = Repeat(tap);
                    a += Times(weight, Load(ref oldest, at));
                    b += Times(weight, Load(ref oldest, at + apart));
                    at -= width;
                }

                Store(narrow.Of(a, ref held), ref result, (r * width) + c);
                if (more != 0)
                {
                    Store(narrow.Of(b, ref held), ref result, ((r + 1) * width) + c);
                }
            }
        }

        return held;
    }

    [MethodImpl(Hot)]
    public override int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width)
    {
        ref int source = ref Block(input, rows, width), result = ref Block(output, (rows + 1) / 2, width);
        ref int past = ref Block(state, BandPassStateRows, width);
        Four g = Repeat(sections[0]), a1 = Repeat(sections[1]), a2 = Repeat(sections[2]);
        Four h = Repeat(sections[3]), b1 = Repeat(sections[4]), b2 = Repeat(sections[5]);
        var narrow = new Narrowing(CoefficientBits, SampleLimit);
        int held = 0;
        for (int c = 0; c < width; c += Lanes)
        {
            Four x1 = Load(ref past, c), x2 = Load(ref past, width + c);
            Four y1 = Load(ref past, (2 * width) + c), y2 = Load(ref past, (3 * width) + c);
            Four z1 = Load(ref past, (4 * width) + c), z2 = Load(ref past, (5 * width) + c);
            for (int r = 0; r < rows; r++)
            {
                Four x = Load(ref source, (r * width) + c);
                Four y = narrow.Of(Times(g, x) - Times(g, x2) - Times(a2, y2) - Times(a1, y1), ref held);
                Four z = narrow.Of(Times(h, y) - Times(h, y2) - Times(b2, z2) - Times(b1, z1), ref held);
                (x2, x1, y2, y1, z2, z1) = (x1, x, y1, y, z1, z);
                Store(z, ref result, ((r >> 1) * width) + c);
            }

            Store(x1, ref past, c);
            Store(x2, ref past, width + c);
            Store(y1, ref past, (2 * width) + c);
            Store(y2, ref past, (3 * width) + c);
            Store(z1, ref past, (4 * width) + c);
            Store(z2, ref past, (5 * width) + c);
        }

        return held;
    }

    [MethodImpl(Hot)]
    public override int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit)
    {
        ref int factors = ref MemoryMarshal.GetReference(left.AsSpan(0, rows * inner));
        ref int matrix = ref Block(right, inner, width), result = ref Block(output, rows, width);
        var narrow = new Narrowing(shift, limit);
        int held = 0;

        // Four rows share each load. Past the last row, that row is summed again and not stored.
        for (int r = 0; r < rows; r += 4)
        {
            ref int row0 = ref Unsafe.Add(ref factors, r * inner);
            ref int row1 = ref Unsafe.Add(ref row0, r + 1 < rows ? inner : 0);
            ref int row2 = ref Unsafe.Add(ref row1, r + 2 < rows ? inner : 0);
            ref int row3 = ref Unsafe.Add(ref row2, r + 3 < rows ? inner : 0);
            for (int c = 0; c < width; c += Lanes)
            {
                Four sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (nint i = 0, at = c; i < inner; i++, at += width)
                {
                    Four values = Load(ref matrix, at);
                    sum0 += Times(Repeat(Unsafe.Add(ref row0, i)), values);
                    sum1 += Times(Repeat(Unsafe.Add(ref row1, i)), values);
                    sum2 += Times(Repeat(Unsafe.Add(ref row2, i)), values);
                    sum3 += Times(Repeat(Unsafe.Add(ref row3, i)), values);
                }

                Store(narrow.Of(sum0, ref held), ref result, (r * width) + c);
                if (r + 1 < rows)
                {
                    Store(narrow.Of(sum1, ref held), ref result, ((r + 1) * width) + c);
                }

                if (r + 2 < rows)
                {
                    Store(narrow.Of(sum2, ref held), ref result, ((r + 2) * width) + c);
                }

                if (r + 3 < rows)
                {
                    Store(narrow.Of(sum3, ref held), ref result, ((r + 3) * width) + c);
                }
            }
        }

        return held;
    }

    [MethodImpl(Hot)]
    public override void SumSquares(int[] input, long[] sums, int rows, int width)
    {
        ref int source = ref Block(input, rows, width);
        for (int c = 0; c < width; c += Lanes)
        {
            Four sum = default;
            for (nint at = c; at < rows * width; at += width)
            {
                Four values = Load(ref source, at);
                sum += Times(values, values);
            }

            sum.CopyTo(sums, c);
        }
    }

    [MethodImpl(Hot)]
    public override void SumProducts(int[] input, long[] sums, int rows, int width, int order)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, width);
        ref int source = ref Block(input, rows, width);
        for (int i = 0; i < order; i += Lanes)
        {
            for (int j = 0; j < order; j += Lanes)
            {
                Four sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (nint at = 0; at < rows * width; at += width)
                {
                    Four values = Load(ref source, at + j);
                    ref int factors = ref Unsafe.Add(ref source, at + i);
                    sum0 += Times(Repeat(factors), values);
                    sum1 += Times(Repeat(Unsafe.Add(ref factors, 1)), values);
                    sum2 += Times(Repeat(Unsafe.Add(ref factors, 2)), values);
                    sum3 += Times(Repeat(Unsafe.Add(ref factors, 3)), values);
                }

                sum0.CopyTo(sums, (i * order) + j);
                sum1.CopyTo(sums, ((i + 1) * order) + j);
                sum2.CopyTo(sums, ((i + 2) * order) + j);
                sum3.CopyTo(sums, ((i + 3) * order) + j);
            }
        }
    }

    [MethodImpl(Inline)]
    private static ref int Block(Span<int> values, int rows, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(width % Lanes, 0);
        return ref MemoryMarshal.GetReference(values[..(rows * width)]);
    }

    // An operand is the low half of each 64-bit lane. What the high half holds does not matter.
    [MethodImpl(Inline)]
    private static Four Repeat(int value) => Vector256.Create(value).AsInt64();

    [MethodImpl(Inline)]
    private static Four Load(ref int block, nint at)
    {
        Vector128<int> values = Vector128.LoadUnsafe(ref block, (nuint)at);
        return Avx2.IsSupported
            ? Avx2.ConvertToVector256Int64(values)
            : Vector256.Create(Vector128.WidenLower(values), Vector128.WidenUpper(values));
    }

    [MethodImpl(Inline)]
    private static void Store(Four values, ref int block, nint at) => LowHalves(values).StoreUnsafe(ref block, (nuint)at);

    [MethodImpl(Inline)]
    private static Vector128<int> LowHalves(Four values) => Avx2.IsSupported
        ? Avx2.PermuteVar8x32(values.AsInt32(), Vector256.Create(0, 2, 4, 6, 0, 2, 4, 6)).GetLower()
        : Vector128.Narrow(values.GetLower(), values.GetUpper());

    [MethodImpl(Inline)]
    private static Four Times(Four a, Four b)
    {
        if (Avx2.IsSupported)
        {
            return Avx2.Multiply(a.AsInt32(), b.AsInt32());
        }

        Vector128<int> x = LowHalves(a), y = LowHalves(b);
        return Vector256.Create(AdvSimd.MultiplyWideningLower(x.GetLower(), y.GetLower()), AdvSimd.MultiplyWideningUpper(x, y));
    }

    // The limit is tested before the shift, so that a logical shift will do: AVX2 has no arithmetic one of 64 bits.
    private readonly struct Narrowing(int shift, int limit)
    {
        private readonly Four _half = Vector256.Create(1L << (shift - 1));
        private readonly Four _most = Vector256.Create((((long)limit + 1) << shift) - 1);
        private readonly Four _least = Vector256.Create(-((long)limit << shift));
        private readonly int _shift = shift;

        [MethodImpl(Inline)]
        public Four Of(Four sum, ref int held)
        {
            sum += _half;
            Four beyond = Vector256.GreaterThan(sum, _most) | Vector256.LessThan(sum, _least);
            uint lanes = beyond.ExtractMostSignificantBits();
            if (lanes != 0)
            {
                held += System.Numerics.BitOperations.PopCount(lanes);
                sum = Vector256.Max(_least, Vector256.Min(sum, _most));
            }

            return sum >>> _shift;
        }
    }
}
#endif
