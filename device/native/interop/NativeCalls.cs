using System.Runtime.CompilerServices;

namespace EdgeBci.Native;

/// <summary>
/// The C library's functions, which its headers describe. Each throws if the library refuses its arguments.
/// The firmware image holds a checksum of these declarations, so a change to one needs a new image.
/// </summary>
public static class NativeCalls
{
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Open(int clock, int dataIn, int dataOut, int chipSelect, int dataReady, int hertz);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Transfer(byte[] write, byte[] read);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Start(int rate, int channels, int scale, int leadOffShift, int watched);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Stop();

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Take(int[] counts, int[] flags, int frames);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Fir(int[] input, int first, int step, int[] taps, int[] output, int rows, int width, int limit);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int BandPass(int[] input, int[] sections, int[] state, int[] output, int rows, int width);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Multiply(
        int[] left, int[] right, int[] output, int rows, int inner, int width, int shift, int limit);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void SumSquares(int[] input, long[] sums, int rows, int width);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void SumProducts(int[] input, long[] sums, int rows, int width, int order);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Correlate(long[] sums, long used, long[] roots, int[] correlation);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Accumulate(long[] sums, int weight, long[] totals, int rows, int width);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void LogMeans(long[] sums, int first, long[] earlier, int[] output, int width);
}
