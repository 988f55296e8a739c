using EdgeBci.Core.Kernels;
using EdgeBci.Native;

namespace EdgeBci.Device.Nano.Library;

/// <summary>The kernels in C, at one native call each.</summary>
internal sealed class LibraryKernels : BlockKernels
{
    public override int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit) =>
        NativeCalls.Fir(input, first, step, taps, output, rows, width, limit);

    public override int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width) =>
        NativeCalls.BandPass(input, sections, state, output, rows, width);

    public override int Multiply(int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit) =>
        NativeCalls.Multiply(left, right, output, rows, inner, width, shift, limit);

    public override void SumSquares(int[] input, long[] sums, int rows, int width) =>
        NativeCalls.SumSquares(input, sums, rows, width);

    public override void SumProducts(int[] input, long[] sums, int rows, int width, int order) =>
        NativeCalls.SumProducts(input, sums, rows, width, order);

    public override void Correlate(long[] sums, long used, long[] roots, int[] correlation) =>
        NativeCalls.Correlate(sums, used, roots, correlation);

    public override void Accumulate(long[] sums, int weight, long[] totals, int rows, int width) =>
        NativeCalls.Accumulate(sums, weight, totals, rows, width);

    public override void LogMeans(long[] sums, int first, long[] earlier, int[] output, int width) =>
        NativeCalls.LogMeans(sums, first, earlier, output, width);
}
