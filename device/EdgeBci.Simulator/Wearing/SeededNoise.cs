using System.Runtime.CompilerServices;

namespace EdgeBci.Simulator.Wearing;

/// <summary>Random numbers that are the same on every machine and .NET version (SplitMix64).</summary>
internal sealed class SeededNoise
{
    private ulong _state;

    /// <summary>Each purpose has a stream of its own, so adding an electrode changes nothing on the others.</summary>
    public SeededNoise(string purpose, params ReadOnlySpan<int> seeds)
    {
        foreach (char letter in purpose)
        {
            _state = Bits() ^ letter;
        }

        foreach (int seed in seeds)
        {
            _state = Bits() ^ (uint)seed;
        }
    }

    public double Between(double low, double high) => low + ((high - low) * (Bits() >> 11) / (1UL << 53));

    /// <summary>From 0 up to, not including, <paramref name="count"/>.</summary>
    public int Below(int count) => (int)(Bits() % (ulong)count);

    /// <summary>A factor between 1 / <paramref name="most"/> and <paramref name="most"/>, uniform in its logarithm.</summary>
    public double Factor(double most) => Math.Pow(most, Between(-1, 1));

    /// <summary>Mean 0 and variance 1: the sum of four uniform numbers, which is near enough to normal and cheap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = Bits();
        long sum = (long)((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48));
        return (sum - (2 * 0xFFFF)) * (1.7320508075688772 / 0x10000);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Bits()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
