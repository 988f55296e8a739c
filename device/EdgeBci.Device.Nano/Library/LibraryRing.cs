using EdgeBci.Device.Ads1299;
using EdgeBci.Native;

namespace EdgeBci.Device.Nano.Library;

/// <summary>The ADS1299, with its lines in the native library's hands.</summary>
internal sealed class LibraryRing : IFrameRing
{
    public LibraryRing() =>
        NativeCalls.Open(Wiring.SpiClock, Wiring.SpiIn, Wiring.SpiOut, Wiring.ChipSelect, Wiring.DataReady, Wiring.SpiHertz);

    public void Transfer(byte[] write, byte[] read) => NativeCalls.Transfer(write, read);

    public void Start(int rate, int channels, int scale, int leadOffShift, int watched) =>
        NativeCalls.Start(rate, channels, scale, leadOffShift, watched);

    public void Stop() => NativeCalls.Stop();

    public int Take(int[] counts, int[] flags, int frames) => NativeCalls.Take(counts, flags, frames);
}
