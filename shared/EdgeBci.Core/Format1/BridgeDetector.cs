using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// Finds pairs of electrodes that sweat or gel has joined: their difference, sampled once a hop, all but vanishes.
/// </summary>
internal sealed class BridgeDetector
{
    // A difference under a tenth of its usual size comes by chance about one time in ten.
    private const int VarianceShare = 100;
    private const int BridgedRun = 8;
    private const int RunLimit = BridgedRun + 4;
    private const int RunPenalty = 4;

    /// <summary>Each channel's most alike channel in the calibration.</summary>
    public readonly int[] Neighbours;

    /// <summary>Bit c: channel c is one of a bridged pair.</summary>
    public long Bridged;

    private readonly int[] _limits; // squared difference over the first channel's hop energy, Q24
    private readonly int[] _runs;

    public BridgeDetector(Format1Model model)
    {
        int channels = model.ChannelCount;
        Neighbours = new int[channels];
        _limits = new int[channels * (channels - 1) / 2];
        _runs = new int[_limits.Length];
        long[] best = new long[channels];
        for (int i = 0, pair = 0; i < channels; i++)
        {
            Neighbours[i] = i == 0 ? 1 : 0;
            for (int j = 0; j < i; j++, pair++)
            {
                long correlation = Correlation(model.Bands[0], i, j);
                Prefer(best, i, j, correlation);
                Prefer(best, j, i, correlation);

                // Equal channels with this correlation differ by 2 (1 - r) of their variance. Ones bridged all along pass.
                long share = 2 * ((1 << 24) - correlation);
                _limits[pair] = share < 1 << 14 ? 0 : (int)(share / (VarianceShare * model.PowerSamples * model.Bands.Length));
            }
        }
    }

    public void Check(long[] samples, ChannelHealth[] health)
    {
        int[] limits = _limits, runs = _runs;
        long bridged = 0;
        for (int i = 1, pair = 0; i < samples.Length; i++)
        {
            long sample = samples[i];
            SignalState state = health[i].State;
            long energy = state == SignalState.Ok || state == SignalState.Bridged ? health[i].Power >> 12 : 0;
            for (int j = 0; j < i; j++, pair++)
            {
                long difference = sample - samples[j];
                if (difference * difference < (energy * limits[pair]) >> 12)
                {
                    runs[pair] += runs[pair] < RunLimit ? 1 : 0;
                }
                else if (runs[pair] == 0)
                {
                    continue;
                }
                else
                {
                    runs[pair] = runs[pair] < BridgedRun ? 0 : runs[pair] - RunPenalty;
                }

                bridged |= runs[pair] >= BridgedRun ? (1L << i) | (1L << j) : 0;
            }
        }

        Bridged = bridged;
    }

    public void Transfer(StateCodec codec)
    {
        Bridged = codec.Long(Bridged);
        codec.Ints(_runs);
    }

    // Q24.
    private static long Correlation(ModelBand band, int i, int j)
    {
        long sum = 0;
        foreach (long[] column in band.MixingColumns)
        {
            sum += column[i] * column[j];
        }

        return Fixed.Clamp(sum >> 4, 1 << 24);
    }

    private void Prefer(long[] best, int channel, int other, long correlation)
    {
        if (correlation > best[channel])
        {
            best[channel] = correlation;
            Neighbours[channel] = other;
        }
    }
}
