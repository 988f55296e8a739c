using EdgeBci.Core.Kernels;
using EdgeBci.Simulator.Wearing;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>The vector kernels against the portable ones, and those against values worked out by hand.</summary>
public sealed class KernelTests
{
    private const int Attempts = 1500;

    private static readonly int[] Extremes = [int.MinValue, -int.MaxValue, -(1 << 25), -1, 0, 1, 1 << 23, 1 << 25, int.MaxValue];
    private static readonly PortableKernels Portable = new();

    private static VectorKernels Vector
    {
        get
        {
            Needs.That(VectorKernels.IsSupported, "needs AVX2 or NEON");
            return new VectorKernels();
        }
    }

    [Fact]
    public void Halves_round_up_and_the_limit_holds() => Assert.All((BlockKernels[])[Portable, Vector], kernels =>
    {
        int[] output = new int[8];

        Assert.Equal(2, kernels.Multiply([1], [-11, -10, -3, -2, 1, 2, 9, 10], output, 1, 1, 8, 2, 2));
        Assert.Equal([-2, -2, -1, 0, 0, 1, 2, 2], output);
    });

    [Fact]
    public void Fir_filters_agree() => AssertAgree((kernels, random) =>
    {
        int width = 4 * random.Next(1, 6), rows = random.Next(1, 12), step = random.Next(1, 5);
        int[] taps = Values(random, random.Next(1, 20)), output = new int[(rows + 1) * width];
        int first = taps.Length - 1 + random.Next(3);
        int[] input = Values(random, (first + ((rows - 1) * step) + 1) * width);
        return [kernels.Fir(input, first, step, taps, output, rows, width, Limit(random)), .. output];
    });

    [Fact]
    public void Band_passes_agree() => AssertAgree((kernels, random) =>
    {
        int width = 4 * random.Next(1, 6), rows = 2 * random.Next(1, 12);
        int[] state = Values(random, BlockKernels.BandPassStateRows * width), output = new int[((rows / 2) + 1) * width];
        int held = kernels.BandPass(Values(random, rows * width), Values(random, 6), state, output, rows, width);
        return [held, .. output, .. state];
    });

    [Fact]
    public void Matrix_products_agree() => AssertAgree((kernels, random) =>
    {
        int width = 4 * random.Next(1, 8), rows = random.Next(1, 18), inner = random.Next(1, 18);
        int[] left = Values(random, rows * inner), right = Values(random, inner * width), output = new int[(rows + 1) * width];
        return [kernels.Multiply(left, right, output, rows, inner, width, random.Next(1, 33), Limit(random)), .. output];
    });

    [Fact]
    public void Sums_of_squares_and_of_products_agree() => AssertAgree((kernels, random) =>
    {
        int width = 4 * random.Next(1, 6), order = 4 * random.Next(1, (width / 4) + 1), rows = random.Next(1, 33);
        int[] input = Values(random, rows * width);
        long[] squares = new long[width + 4], products = new long[(order + 1) * order];
        kernels.SumSquares(input, squares, rows, width);
        kernels.SumProducts(input, products, rows, width, order);
        return [.. squares, .. products];
    });

    [Fact]
    public void A_block_that_is_too_small_is_refused_before_it_is_touched()
    {
        int[] whole = new int[64], small = new int[15];
        Action[] calls =
        [
            () => Vector.Fir(small, 1, 1, [1, 1], whole, 3, 4, 1), () => Vector.Fir(whole, 0, 1, [1, 1], whole, 3, 4, 1),
            () => Vector.Fir(whole, 1, 1, [1, 1], small, 4, 4, 1), () => Vector.BandPass(whole, whole, small, whole, 4, 4),
            () => Vector.Multiply(small, whole, whole, 4, 4, 4, 1, 1), () => Vector.Multiply(whole, small, whole, 4, 4, 4, 1, 1),
            () => Vector.Multiply(whole, whole, small, 4, 4, 4, 1, 1), () => Vector.SumSquares(small, new long[4], 4, 4),
            () => Vector.SumSquares(whole, new long[4], 4, 8), () => Vector.SumProducts(whole, new long[15], 4, 4, 4),
        ];

        Assert.All(calls, call => Assert.ThrowsAny<ArgumentException>(call));
    }

    [Theory]
    [InlineData(2, 100)]
    [InlineData(3, 125)]
    [InlineData(5, 128)]
    [InlineData(7, 160)]
    [InlineData(9, 200)]
    [InlineData(8, 250)]
    [InlineData(13, 256)]
    [InlineData(19, 250)]
    [InlineData(11, 512)]
    [InlineData(6, 1000)]
    [InlineData(2, 16_000)]
    [InlineData(64, 125)]
    public void Whole_runtimes_agree(int count, double rate)
    {
        string[] channels = [.. WearerOptions.DefaultChannels.Concat(Enumerable.Range(1, 56).Select(i => $"E{i}")).Take(count)];
        int[][] day = new CuedSession(new WearerOptions { Day = 2, Rate = rate, Channels = channels }, 14).ReadCounts();
        var model = Rig.Sample(rate, channels);
        (List<string> Decisions, byte[] State) Run(BlockKernels kernels)
        {
            var runtime = Runtime.For(model.On(kernels));
            List<string> decisions = Rig.Bits(runtime, Frames(day, (frame, n) =>
            {
                frame.Marks |= n % 211 == 210 ? FrameMarks.Gap : 0;
                frame.LeadOff = (int)(n / rate) is 9 or 10 ? 1 : 0;
                frame.Counts[1] = (int)(n / rate) == 13 ? Extremes[n % Extremes.Length] : frame.Counts[1];
            }));
            return (decisions, runtime.Save());
        }

        var (portable, vector) = (Run(Portable), Run(Vector));

        Assert.InRange(Play(day, model: model).Count(row => row.Valid), 40, 62);
        Assert.InRange(portable.Decisions.Count, 4 * 14, 62);
        Assert.Equal(portable.Decisions, vector.Decisions);
        Assert.Equal(portable.State, vector.State);
    }

    [Fact]
    public void The_exponential_is_within_its_stated_error() => Assert.All(
        Enumerable.Range(0, 20_000).Select(i => i * 47L).Append(long.MaxValue),
        x => Assert.Equal(Math.Exp(-x / 65536.0), Value(Fixed.ExpMinus(x)), 0.0001));

    [Fact]
    public void The_square_root_rounds_down_whatever_the_guess()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            long value = random.NextInt64() >> (i % 64), root = Fixed.Sqrt(value, random.NextInt64() >> random.Next(30, 64));
            Assert.True((Int128)root * root <= value && (Int128)(root + 1) * (root + 1) > value, $"{root} for {value}");
        }
    }

    private static void AssertAgree(Func<BlockKernels, Random, long[]> run)
    {
        for (int seed = 0; seed < Attempts; seed++)
        {
            Assert.Equal(run(Portable, new Random(seed)), run(Vector, new Random(seed)));
        }
    }

    // Of any one size, or extremes only.
    private static int[] Values(Random random, int count)
    {
        int shift = random.Next(-4, 28);
        return [.. Enumerable.Range(0, count).Select(_ =>
            shift < 0 ? Extremes[random.Next(Extremes.Length)] : random.Next(int.MinValue, int.MaxValue) >> shift)];
    }

    private static int Limit(Random random) => int.MaxValue >> Math.Max(0, random.Next(-8, 31));
}
