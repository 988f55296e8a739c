namespace EdgeBci.Core.Tests.Pinned;

/// <summary>
/// EEG in integers alone, so that it is the same on every platform: correlated noise, electrode offsets, and a 14 Hz rhythm on
/// each side of the head. Every 8 s has 4 s of rest, then 4 s in which one rhythm falls to a third.
/// The pinned checksums stand on every bit of it, so it never changes.
/// </summary>
/// <param name="averageReference">Takes the channels' mean off each, which leaves the signal one short of full rank.</param>
internal sealed class PinnedSignal(int channels, int rate, int seed, bool averageReference)
{
    /// <summary>About 1 uV, in counts.</summary>
    public const int Microvolt = 45;

    private const int RhythmHz = 14;

    private readonly int[] _sources = new int[channels + 1];
    private readonly int[] _phases = new int[2];
    private long _frames;

    /// <summary>The side, 0 or 1, whose rhythm falls in a trial: the Thue-Morse sequence.</summary>
    public static int SideOf(long trial) => (int)long.PopCount(trial) & 1;

    /// <summary>Uniform within the amplitude, and a function of the key alone (the finaliser of SplitMix64).</summary>
    public static int Noise(long key, int amplitude)
    {
        ulong z = (ulong)key * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (int)((((long)z >> 32) * amplitude) >> 31);
    }

    /// <summary>A sine made of two parabolas. A turn is 2^16.</summary>
    public static int Sine(long phase, int amplitude)
    {
        long x = (short)phase;
        return (int)((x * (32768 - Math.Abs(x)) * amplitude) >> 28);
    }

    public void Fill(Frame frame)
    {
        long key = ((long)seed << 48) + (_frames << 8);
        for (int s = 0; s < _sources.Length; s++)
        {
            // A one-pole low-pass near 10 Hz.
            _sources[s] += (Noise(key + s, 40 * Microvolt) - _sources[s]) * 60 / rate;
        }

        int first = Rhythm(0, key + 128), second = Rhythm(1, key + 129), sum = 0;
        int[] counts = frame.Counts;
        for (int c = 0; c < channels; c++)
        {
            int rhythms = ((first * (channels - c)) + (second * (c + 1))) / channels;
            sum += counts[c] = _sources[c] + (_sources[c + 1] / 2) + rhythms + Noise(c + 1, 200 * Microvolt);
        }

        for (int c = 0; averageReference && c < channels; c++)
        {
            counts[c] -= sum / channels;
        }

        (frame.Railed, frame.LeadOff, frame.Marks) = (0, 0, _frames++ == 0 ? FrameMarks.Restart : FrameMarks.None);
    }

    private int Rhythm(int side, long key)
    {
        long second = _frames / rate;
        bool falls = second % 8 >= 4 && SideOf(second / 8) == side;
        _phases[side] = (_phases[side] + (((RhythmHz << 16) + Noise(key, 12 << 16)) / rate)) & 0xFFFF;
        return Sine(_phases[side], (falls ? 4 : 12) * Microvolt);
    }
}
