using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>Matrices as rows of <c>long</c>, which spares an interpreter a conversion for each product.</summary>
internal static class Rows
{
    /// <summary>
    /// result = rows * vector / 2^shift, rounded and held within the limit. Returns how many values were held.
    /// The caller's formats must keep each row's sum of products within 2^62.
    /// </summary>
    public static int Multiply(long[][] rows, long[] vector, long[] result, int shift, long limit)
    {
        if (vector.Length == 8)
        {
            return MultiplyEight(rows, vector, result, shift, limit);
        }

        SumProducts(rows, vector, result);
        int held = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            long sum = ((result[i] >> (shift - 1)) + 1) >> 1;
            if (sum > limit || sum < -limit)
            {
                sum = Fixed.Clamp(sum, limit);
                held++;
            }

            result[i] = sum;
        }

        return held;
    }

    public static long SumOfSquares(long[] values)
    {
        long sum = 0;
        foreach (long value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    public static long[][] Matrix(int rows, int columns)
    {
        long[][] matrix = new long[rows][];
        for (int i = 0; i < rows; i++)
        {
            matrix[i] = new long[columns];
        }

        return matrix;
    }

    public static void Copy(long[][] from, long[][] to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            System.Array.Copy(from[i], to[i], to[i].Length);
        }
    }

    public static void Clear(long[][] matrix)
    {
        foreach (long[] row in matrix)
        {
            System.Array.Clear(row, 0, row.Length);
        }
    }

    // Four rows share each load and each turn of the loop.
    private static void SumProducts(long[][] rows, long[] vector, long[] sums)
    {
        int i = 0;
        for (; i + 3 < rows.Length; i += 4)
        {
            long[] a = rows[i], b = rows[i + 1], c = rows[i + 2], d = rows[i + 3];
            long sumA = 0, sumB = 0, sumC = 0, sumD = 0;
            for (int j = 0; j < vector.Length; j++)
            {
                long value = vector[j];
                sumA += a[j] * value;
                sumB += b[j] * value;
                sumC += c[j] * value;
                sumD += d[j] * value;
            }

            sums[i] = sumA;
            sums[i + 1] = sumB;
            sums[i + 2] = sumC;
            sums[i + 3] = sumD;
        }

        for (; i < rows.Length; i++)
        {
            long[] row = rows[i];
            long sum = 0;
            for (int j = 0; j < vector.Length; j++)
            {
                sum += row[j] * vector[j];
            }

            sums[i] = sum;
        }
    }

    // Unrolled for the microcontroller profile: 6 instructions a product, where the loop takes 19.
    private static int MultiplyEight(long[][] rows, long[] vector, long[] result, int shift, long limit)
    {
        long v0 = vector[0], v1 = vector[1], v2 = vector[2], v3 = vector[3];
        long v4 = vector[4], v5 = vector[5], v6 = vector[6], v7 = vector[7];
        long floor = -limit;
        int held = 0;
        shift--;
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            long[] r = rows[i];
            long sum = ((((r[7] * v7) + (r[6] * v6) + (r[5] * v5) + (r[4] * v4)
                + (r[3] * v3) + (r[2] * v2) + (r[1] * v1) + (r[0] * v0)) >> shift) + 1) >> 1;
            if (sum > limit || sum < floor)
            {
                sum = Fixed.Clamp(sum, limit);
                held++;
            }

            result[i] = sum;
        }

        return held;
    }
}
