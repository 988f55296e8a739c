using EdgeBci.Core.Kernels;
using static EdgeBci.Portability.Tests.Native.CallTrace;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>The C kernels against the portable ones: under the sanitisers, and on an emulated Cortex-M4.</summary>
public sealed class KernelEqualityTests : IDisposable
{
    private static readonly int[] Extremes =
        [0, 1, -1, int.MaxValue, int.MinValue, -int.MaxValue, 1 << 24, 1 << 25, -1 << 25, (1 << 25) + 1, (-1 << 25) - 1];

    private readonly TempFolder _folder = new();
    private readonly CallTrace _trace = new();
    private readonly Random _random = new(1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheyAgreeOnRandomAndExtremeInput(bool onCortexM4)
    {
        int[] held = [.. Enumerable.Range(0, 450).Select(round => OneOfEach(bits: round % 3 == 0 ? 0 : _random.Next(1, 33)))];
        AtTheLimits();

        Assert.InRange(held.Count(count => count == 0), 30, 420);
        Assert.Equal((0, _trace.Calls), Replay(onCortexM4));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OneWrongBitIsFound(bool onCortexM4)
    {
        OneOfEach(20);
        long[] sums = new long[4];
        _trace.Add(Function.SumSquares, [1, 4], [new[] { 0, 0, 0, 1 << 16 }, sums], () => { sums[3] = (1L << 32) + (1L << 33); });

        Assert.Equal(_trace.Calls, Replay(onCortexM4).Differs);
    }

    [Fact]
    public void ACallThatWouldLeaveItsArraysIsRefusedAndWritesNothing()
    {
        (Function Function, int[] Numbers, int[] Lengths)[] tight =
        [
            (Function.Fir, [2, 2, 3, 4, 99], [28, 3, 12]),
            (Function.BandPass, [4, 8], [32, 6, 48, 16]),
            (Function.Multiply, [3, 5, 4, 32, 99], [15, 20, 12]),
            (Function.SumSquares, [3, 8], [24, 16]),
            (Function.SumProducts, [3, 8, 4], [24, 32]),
            (Function.Accumulate, [99, 3, 4], [24, 24]),
            (Function.LogMeans, [2, 4], [10, 6, 12]),
            (Function.Correlate, [], [32, 8, 16]),
        ];
        void Refuse(Function function, int[] numbers, IEnumerable<int> lengths) =>
            _trace.Add(function, numbers, [.. lengths.Select(length => new int[length])], () => Refused);

        // With those sizes each call is made.
        _trace.Fir(new int[28], 2, 2, new int[3], new int[12], 3, 4, 99);
        _trace.BandPass(new int[32], new int[6], new int[48], new int[16], 4, 8);
        _trace.Multiply(new int[15], new int[20], new int[12], 3, 5, 4, 32, 99);
        _trace.SumSquares(new int[24], new long[8], 3, 8);
        _trace.SumProducts(new int[24], new long[16], 3, 8, 4);
        _trace.Accumulate(new long[12], 99, new long[12], 3, 4);
        _trace.LogMeans(new long[5], 2, new long[3], new int[12], 4);
        _trace.Correlate(new long[16], 0, new long[4], new int[16]);
        foreach ((Function function, int[] numbers, int[] lengths) in tight)
        {
            for (int i = 0; i < lengths.Length; i++)
            {
                // An array whose length sets the size of the work is made longer instead.
                int change = i == 1 && (function is Function.Fir or Function.LogMeans or Function.Correlate) ? 2 : -1;
                Refuse(function, numbers, lengths.Select((length, k) => k == i ? length + change : length));
            }

            for (int i = 0; i < numbers.Length; i++)
            {
                foreach (int wrong in WrongValues(function, numbers[i]))
                {
                    Refuse(function, [.. numbers.Select((number, k) => k == i ? wrong : number)], lengths);
                }
            }
        }

        Assert.Equal((0, _trace.Calls), Replay(onCortexM4: false));
    }

    // 99 is a limit, which may be as large as it likes, or a weight, which may be anything.
    private static int[] WrongValues(Function function, int right) =>
        right != 99 ? [-2, int.MinValue, int.MaxValue - 3] : function == Function.Accumulate ? [] : [-1];

    private (long Differs, long Calls) Replay(bool onCortexM4)
    {
        string path = _trace.Save(_folder["trace"]);
        Dictionary<string, long> figures = onCortexM4 ? NativeBuild.OnCortexM4(path) : NativeBuild.OnThisMachine(path);
        return (figures["differs"], figures["calls"]);
    }

    // Values have so many bits, or with 0 are all extreme. Returns how many results were held at a limit.
    private int OneOfEach(int bits)
    {
        int[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ =>
            bits == 0 ? Extremes[_random.Next(Extremes.Length)] : (int)_random.NextInt64() >> (32 - bits))];
        int width = 4 * _random.Next(1, 7), rows = 2 * _random.Next(0, 21);
        int inner = _random.Next(1, 10), step = _random.Next(1, 3);
        int limit = _random.Next(2) == 0 ? int.MaxValue : _random.Next() >> _random.Next(31);
        int[] block = Values(rows * width), state = Values(BlockKernels.BandPassStateRows * width);
        int[] longer = Values((inner + (rows * step)) * width), output = new int[rows * width];
        int order = 4 * _random.Next(1, 1 + (width / 4)), shift = _random.Next(1, 33);
        _trace.SumSquares(block, new long[width], rows, width);
        _trace.SumProducts(block, new long[order * order], rows, width, order);
        long[] Sums(int count) => [.. Values(count).Zip(Values(count), (a, b) => bits == 0 ? ((long)a << 32) + b : (long)a * b)];
        long[] guesses = [.. Values(width).Select(value => (long)(uint)value)];
        _trace.Correlate(Sums(width * width), _random.Next(2) == 0 ? -1 : _random.NextInt64(), guesses, new int[width * width]);
        _trace.Accumulate(Sums(width * width), Values(1)[0], Sums(width * width), _random.Next(width + 1), width);
        _trace.LogMeans(Sums(rows + inner), inner, Sums(rows), output, width);
        return _trace.Fir(longer, inner - 1, step, Values(inner), output, rows, width, limit)
            + _trace.BandPass(block, Values(6), state, new int[rows / 2 * width], rows, width)
            + _trace.Multiply(Values(rows * inner), Values(inner * width), output, rows, inner, width, shift, limit);
    }

    // Sums that round to either side of a limit, which random ones never do.
    private void AtTheLimits()
    {
        int[] near = [.. Enumerable.Range(-4, 8)], output = new int[8];
        foreach (int sign in (int[])[1, -1])
        {
            int[] doubled = [.. near.Select(by => (sign * 2 * BlockKernels.SampleLimit) + by)];
            _trace.BandPass([.. doubled, .. doubled], [1 << 23, 0, 0, 1 << 24, 0, 0], new int[48], output, 2, 8);
            for (int shift = 1; shift <= 32; shift++)
            {
                // 2^(shift - 1) (2 limit + by), less nothing or one.
                int[] right = [.. Enumerable.Repeat(near.Select(by => (sign * 2000) + by), 2).SelectMany(row => row), .. near];
                int half = 1 << Math.Max(shift - 2, 0);
                _trace.Multiply([half, shift == 1 ? 0 : half, 0], right, output, 1, 3, 8, shift, 1000);
                Array.Fill(right, -1, 16, 8);
                _trace.Multiply([half, shift == 1 ? 0 : half, 1], right, output, 1, 3, 8, shift, 1000);
            }
        }
    }
}
