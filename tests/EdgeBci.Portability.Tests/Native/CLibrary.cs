using System.Runtime.InteropServices;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>The C library, built for this machine and called from .NET, with a ring of its own.</summary>
internal sealed unsafe class CLibrary : BlockKernels
{
    private static readonly Lazy<nint> Handle = new(() => NativeLibrary.Load(NativeBuild.Make("libebci.so", "cc")));

    private readonly nint _library = Handle.Value;
    private readonly int[] _ring = GC.AllocateArray<int>(12 * 1024 / 4, pinned: true);

    /// <summary>Calls of the kernels.</summary>
    public long Calls { get; private set; }

    public override int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit)
    {
        using Pinned x = new(input), t = new(taps), y = new(output);
        return Counted(((delegate* unmanaged<Words, int, int, Words, Words, int, int, int, int>)Find("fir"))(
            x.Words, first, step, t.Words, y.Words, rows, width, limit));
    }

    public override int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width)
    {
        using Pinned x = new(input), c = new(sections), s = new(state), y = new(output);
        return Counted(((delegate* unmanaged<Words, Words, Words, Words, int, int, int>)Find("band_pass"))(
            x.Words, c.Words, s.Words, y.Words, rows, width));
    }

    public override int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit)
    {
        using Pinned a = new(left), b = new(right), y = new(output);
        return Counted(((delegate* unmanaged<Words, Words, Words, int, int, int, int, int, int>)Find("multiply"))(
            a.Words, b.Words, y.Words, rows, inner, width, shift, limit));
    }

    public override void SumSquares(int[] input, long[] sums, int rows, int width)
    {
        using Pinned x = new(input), y = new(sums);
        Counted(((delegate* unmanaged<Words, Words, int, int, int>)Find("sum_squares"))(x.Words, y.Words, rows, width));
    }

    public override void SumProducts(int[] input, long[] sums, int rows, int width, int order)
    {
        using Pinned x = new(input), y = new(sums);
        Counted(((delegate* unmanaged<Words, Words, int, int, int, int>)Find("sum_products"))(
            x.Words, y.Words, rows, width, order));
    }

    public override void Correlate(long[] sums, long used, long[] roots, int[] correlation)
    {
        using Pinned x = new(sums), r = new(roots), y = new(correlation);
        Counted(((delegate* unmanaged<Words, long, Words, Words, int>)Find("correlate"))(x.Words, used, r.Words, y.Words));
    }

    public override void Accumulate(long[] sums, int weight, long[] totals, int rows, int width)
    {
        using Pinned x = new(sums), y = new(totals);
        Counted(((delegate* unmanaged<Words, int, Words, int, int, int>)Find("accumulate"))(
            x.Words, weight, y.Words, rows, width));
    }

    public override void LogMeans(long[] sums, int first, long[] earlier, int[] output, int width)
    {
        using Pinned x = new(sums), e = new(earlier), y = new(output);
        Counted(((delegate* unmanaged<Words, int, Words, Words, int, int>)Find("log_means"))(
            x.Words, first, e.Words, y.Words, width));
    }

    public int Start(int rate, int channels, int scale, int leadOffShift, int watched) =>
        Accepted(((delegate* unmanaged<nint, int, int, int, int, int, int>)Find("ring_start"))(
            Ring, rate, channels, scale, leadOffShift, watched));

    public void Put(byte[] bytes, int now)
    {
        using Pinned frame = new(bytes);
        ((delegate* unmanaged<nint, nint, int, void>)Find("ring_put"))(Ring, frame.Words.At, now);
    }

    public int Take(int[] counts, int[] flags, int frames)
    {
        using Pinned x = new(counts), f = new(flags);
        return Accepted(((delegate* unmanaged<nint, Words, Words, int, int>)Find("ring_take"))(Ring, x.Words, f.Words, frames));
    }

    private nint Ring => Marshal.UnsafeAddrOfPinnedArrayElement(_ring, 0);

    private nint Find(string name) => NativeLibrary.GetExport(_library, "ebci_" + name);

    private static int Accepted(int result) => result != CallTrace.Refused ? result : throw new ArgumentException("Refused.");

    private int Counted(int result)
    {
        Calls++;
        return Accepted(result);
    }

    private readonly record struct Words(nint At, int Count);

    private readonly struct Pinned(Array array) : IDisposable
    {
        private readonly GCHandle _handle = GCHandle.Alloc(array, GCHandleType.Pinned);

        public Words Words => new(_handle.AddrOfPinnedObject(), Buffer.ByteLength(array) / 4);

        public void Dispose() => _handle.Free();
    }
}
