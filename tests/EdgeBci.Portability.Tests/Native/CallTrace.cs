using System.Runtime.InteropServices;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>Computes with the portable kernels, and writes each call down for device/native/tests/replay.c.</summary>
internal sealed class CallTrace : BlockKernels
{
    public const int Refused = -1;

    private readonly PortableKernels _reference = new();
    private readonly List<int> _calls = [], _pool = [];
    private readonly Dictionary<string, int> _places = [];

    public enum Function
    {
        Fir = 1,
        BandPass,
        Multiply,
        SumSquares,
        SumProducts,
        Correlate,
        Accumulate,
        LogMeans,
        RingStart,
        RingPut,
        RingTake,
    }

    public int Calls { get; private set; }

    /// <summary>Whether calls are written down.</summary>
    public bool IsOn { get; set; } = true;

    public override int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit) => Add(
        Function.Fir, [first, step, rows, width, limit], [input, taps, output],
        () => _reference.Fir(input, first, step, taps, output, rows, width, limit));

    public override int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width) => Add(
        Function.BandPass, [rows, width], [input, sections, state, output],
        () => _reference.BandPass(input, sections, state, output, rows, width));

    public override int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit) =>
        Add(Function.Multiply, [rows, inner, width, shift, limit], [left, right, output],
            () => _reference.Multiply(left, right, output, rows, inner, width, shift, limit));

    public override void SumSquares(int[] input, long[] sums, int rows, int width) =>
        Add(Function.SumSquares, [rows, width], [input, sums], () => _reference.SumSquares(input, sums, rows, width));

    public override void SumProducts(int[] input, long[] sums, int rows, int width, int order) => Add(
        Function.SumProducts, [rows, width, order], [input, sums], () => _reference.SumProducts(input, sums, rows, width, order));

    public override void Correlate(long[] sums, long used, long[] roots, int[] correlation) => Add(
        Function.Correlate, [(int)used, (int)(used >> 32)], [sums, roots, correlation],
        () => _reference.Correlate(sums, used, roots, correlation));

    public override void Accumulate(long[] sums, int weight, long[] totals, int rows, int width) => Add(
        Function.Accumulate, [weight, rows, width], [sums, totals],
        () => _reference.Accumulate(sums, weight, totals, rows, width));

    public override void LogMeans(long[] sums, int first, long[] earlier, int[] output, int width) => Add(
        Function.LogMeans, [first, width], [sums, earlier, output],
        () => _reference.LogMeans(sums, first, earlier, output, width));

    public void Add(Function function, int[] numbers, Array[] arrays, Action call) => Add(function, numbers, arrays, () =>
    {
        call();
        return 0;
    });

    public int Add(Function function, int[] numbers, Array[] arrays, Func<int> call)
    {
        if (!IsOn)
        {
            return call();
        }

        int[] before = Array.ConvertAll(arrays, Place);
        int result = call();
        _calls.AddRange([(int)function, .. numbers, .. new int[5 - numbers.Length], result]);
        _calls.AddRange(arrays.SelectMany((array, i) => (int[])[Words(array).Length, before[i], Place(array)]));
        _calls.AddRange(new int[3 * (4 - arrays.Length)]);
        Calls++;
        return result;
    }

    public string Save(string path)
    {
        Assert.True(_pool.Count + _calls.Count + 2 < 4 << 20, "The emulated board has 16 MiB for a trace.");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes<int>([_pool.Count, .. _pool, .. _calls, 0]));
        return path;
    }

    // Where the array's present words are in the pool, which holds equal arrays once.
    private int Place(Array array)
    {
        int[] words = Words(array);
        string key = Convert.ToBase64String(MemoryMarshal.AsBytes<int>(words));
        if (_places.TryAdd(key, _pool.Count))
        {
            _pool.AddRange(words);
        }

        return _places[key];
    }

    private static int[] Words(Array array)
    {
        int[] words = new int[(Buffer.ByteLength(array) + 3) / 4];
        Buffer.BlockCopy(array, 0, words, 0, Buffer.ByteLength(array));
        return words;
    }
}
