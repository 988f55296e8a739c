using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdgeBci.Training.Signals;

/// <summary>What is wrong with the raw counts of one hop. After the band-pass, each of these faults only looks quiet.</summary>
/// <param name="Lost">Frames lost.</param>
/// <param name="Gap">Whether that is more than the runtime bridges.</param>
/// <param name="Railed">Bit c: channel c was railed, or off the skin.</param>
/// <param name="Flat">Bit c: channel c did not move.</param>
internal readonly record struct HopHealth(int Lost, bool Gap, long Railed, long Flat)
{
    // Resampling may round a constant either way.
    private const int FlatCounts = 2;

    public bool IsSound => !Gap && (Railed | Flat) == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static HopHealth Of(FrameStore frames, int first, int count)
    {
        int lost = 0;
        long railed = 0, flat = 0;
        for (int frame = first; frame < first + count; frame++)
        {
            lost += frames.IsLost(frame) ? 1 : 0;
            railed |= frames.IsLost(frame) ? 0 : frames.Flagged(frame);
        }

        for (int channel = 0; channel < frames.Channels && lost == 0; channel += Vector<int>.Count)
        {
            Vector<int> least = new(int.MaxValue), most = new(int.MinValue);
            for (int frame = first; frame < first + count; frame++)
            {
                var counts = new Vector<int>(frames.Counts(frame)[channel..]);
                (least, most) = (Vector.Min(least, counts), Vector.Max(most, counts));
            }

            for (int lane = 0; lane < Math.Min(Vector<int>.Count, frames.Channels - channel); lane++)
            {
                flat |= (long)most[lane] - least[lane] <= FlatCounts ? 1L << (channel + lane) : 0;
            }
        }

        return new HopHealth(lost, lost > GapBridge.MostLost(count), railed, flat & ~railed);
    }
}
