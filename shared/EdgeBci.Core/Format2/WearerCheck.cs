using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Tells whether the electrodes are on a head. Those on a scalp share their sources, and those in the air do not, whatever the
/// size and colour of their noise. It is a sequential test of the hop's correlations r against their recent mean m, over pairs
/// of channels: evidence += samples (sum of r m - 0.4 max(sum of m m, floor)), which is near the log-likelihood ratio.
/// </summary>
internal sealed class WearerCheck
{
    private const int MemoryBits = 4;

    // Log-odds, Q16: the most that one hop counts, the bound, and the levels for naming the fault and for allowing commands.
    private const int StepLimit = 5 << 16, Bound = 12 << 16, Absent = -3 << 16, Sure = 8 << 16;

    // Mean squared correlations, Q16: the floor at most, and the least in a calibration that leaves anything to test.
    private const int MostFloor = 3932, LeastShared = 2621;

    private readonly int[] _mean; // for each pair, Q16
    private readonly int _channels, _width;
    private readonly long _floor; // for each pair, Q16. Zero turns the test off
    private readonly long _samples; // independent samples in a hop: twice the bandwidth times its length
    private long _evidence;

    public WearerCheck(Format2Model model, BandConstants band)
    {
        _channels = model.ChannelCount;
        _width = model.Width;
        _mean = new int[_channels * (_channels - 1) / 2];
        long shared = 0;
        for (int i = 1, pair = 0; i < _channels; i++)
        {
            for (int j = 0; j < i; j++, pair++)
            {
                long r = _mean[pair] = band.Correlation[(i * _width) + j] >> 10;
                shared += r * r / _mean.Length;
            }
        }

        _floor = shared >> 16 < LeastShared ? 0 : Fixed.Min(shared >> 17, MostFloor);
        _samples = Fixed.Max(2, Fixed.Min(band.WidthMilliHz / 2000, 10));
        _evidence = _floor == 0 ? Bound : 0;
    }

    public bool IsAbsent => _evidence < Absent;

    /// <summary>Commands and answers wait for this, which one doubtful hop takes away.</summary>
    public bool IsSure => _evidence >= Sure;

    /// <param name="correlation">The hop's, Q26.</param>
    public void Check(int[] correlation, long used)
    {
        long along = 0, own = 0;
        int pairs = 0;
        int[] means = _mean;
        for (int i = 1, pair = 0; i < _channels && _floor > 0; i++)
        {
            long others = ((used >> i) & 1) != 0 ? used : 0;
            for (int row = (i * _width) - pair, end = pair + i; pair < end; pair++, others >>= 1)
            {
                if ((others & 1) != 0)
                {
                    long r = correlation[row + pair] >> 10, mean = means[pair];
                    along += r * mean;
                    own += mean * mean;
                    pairs++;
                    means[pair] = (int)(mean + ((r - mean) >> MemoryBits));
                }
            }
        }

        long step = _samples * ((along >> 16) - (2 * Fixed.Max(own >> 16, pairs * _floor) / 5));
        _evidence = Fixed.Clamp(_evidence + Fixed.Clamp(step, StepLimit), Bound);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Ints(_mean);
        _evidence = codec.Long(_evidence);
    }
}
