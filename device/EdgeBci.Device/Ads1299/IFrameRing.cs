using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>The native library's ring, and its bus. device/native/ebci_ring.h specifies it.</summary>
internal interface IFrameRing : ISpi
{
    /// <summary>Empties the ring, and lets DRDY's interrupt fill it.</summary>
    void Start(int rate, int channels, int scale, int leadOffShift, int watched);

    void Stop();

    /// <summary>Takes a run of frames, if at least so many wait, and returns its length.</summary>
    /// <param name="flags">Gets the run's marks, rail bits and lead-off bits.</param>
    int Take(int[] counts, int[] flags, int frames);
}
