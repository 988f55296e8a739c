namespace EdgeBci.Core.Kernels;

/// <summary>The kernels in plain loops. They are the reference for the other implementations.</summary>
internal sealed class PortableKernels : BlockKernels
{
    public override int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit)
    {
        int held = 0;
        for (int r = 0; r < rows; r++)
        {
            for (int c = 0; c < width; c++)
            {
                long sum = 0;
                for (int t = 0, at = ((first + (r * step)) * width) + c; t < taps.Length; t++, at -= width)
                {
                    sum += (long)taps[t] * input[at];
                }

                output[(r * width) + c] = Narrow(sum, CoefficientBits, limit, ref held);
            }
        }

        return held;
    }

    public override int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width)
    {
        long g = sections[0], a1 = sections[1], a2 = sections[2], h = sections[3], b1 = sections[4], b2 = sections[5];
        int held = 0;
        for (int c = 0; c < width; c++)
        {
            int x1 = state[c], x2 = state[width + c];
            int y1 = state[(2 * width) + c], y2 = state[(3 * width) + c];
            int z1 = state[(4 * width) + c], z2 = state[(5 * width) + c];
            for (int r = 0; r < rows; r++)
            {
                int x = input[(r * width) + c];
                int y = Narrow((g * x) - (g * x2) - (a1 * y1) - (a2 * y2), CoefficientBits, SampleLimit, ref held);
                int z = Narrow((h * y) - (h * y2) - (b1 * z1) - (b2 * z2), CoefficientBits, SampleLimit, ref held);
                x2 = x1;
                x1 = x;
                y2 = y1;
                y1 = y;
                z2 = z1;
                z1 = z;
                output[((r >> 1) * width) + c] = z;
            }

            state[c] = x1;
            state[width + c] = x2;
            state[(2 * width) + c] = y1;
            state[(3 * width) + c] = y2;
            state[(4 * width) + c] = z1;
            state[(5 * width) + c] = z2;
        }

        return held;
    }

    public override int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit)
    {
        int held = 0;
        for (int r = 0; r < rows; r++)
        {
            for (int c = 0; c < width; c++)
            {
                long sum = 0;
                for (int i = 0; i < inner; i++)
                {
                    sum += (long)left[(r * inner) + i] * right[(i * width) + c];
                }

                output[(r * width) + c] = Narrow(sum, shift, limit, ref held);
            }
        }

        return held;
    }

    public override void SumSquares(int[] input, long[] sums, int rows, int width)
    {
        for (int c = 0; c < width; c++)
        {
            sums[c] = SumProduct(input, rows, width, c, c);
        }
    }

    public override void SumProducts(int[] input, long[] sums, int rows, int width, int order)
    {
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                sums[(j * order) + i] = sums[(i * order) + j] = SumProduct(input, rows, width, i, j);
            }
        }
    }

    private static long SumProduct(int[] input, int rows, int width, int i, int j)
    {
        long sum = 0;
        for (int at = 0; at < rows * width; at += width)
        {
            sum += (long)input[at + i] * input[at + j];
        }

        return sum;
    }

    private static int Narrow(long sum, int shift, int limit, ref int held)
    {
        long value = (sum + (1L << (shift - 1))) >> shift;
        if (value > limit || value < -limit)
        {
            held++;
            return value > 0 ? limit : -limit;
        }

        return (int)value;
    }
}
