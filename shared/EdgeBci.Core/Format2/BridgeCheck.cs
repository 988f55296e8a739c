using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>Finds electrodes that sweat or gel has joined: for a second, two differ by under a tenth of the usual.</summary>
internal sealed class BridgeCheck
{
    private const int EnergyShare = 100, BridgedHops = 4;

    // Two channels that were this alike in the calibration were bridged all along, and the model allows for it. 1 - r, Q26.
    private const int LeastDifference = Correlations.One >> 11;

    /// <summary>Bit c: channel c is one of a bridged pair.</summary>
    public long Bridged;

    private readonly int[] _limits; // for each pair, Q26
    private readonly int[] _hops; // for each channel
    private readonly int _width;

    public BridgeCheck(Format2Model model, BandConstants band)
    {
        _width = model.Width;
        _hops = new int[model.ChannelCount];
        _limits = new int[model.ChannelCount * (model.ChannelCount - 1) / 2];
        for (int i = 1, pair = 0; i < model.ChannelCount; i++)
        {
            for (int j = 0; j < i; j++, pair++)
            {
                // Equal channels with a correlation r differ by 2 (1 - r) of their energy.
                int difference = Correlations.One - band.Correlation[(i * _width) + j];
                _limits[pair] = difference < LeastDifference ? 0 : 2 * difference / EnergyShare;
            }
        }
    }

    /// <param name="products">The hop's sums of products.</param>
    /// <param name="measurable">The channels that are neither flagged by the source, dead, nor beyond all measure.</param>
    public void Check(long[] products, long measurable)
    {
        long joined = 0;
        for (int i = 1, stride = _width + 1; i < _hops.Length; i++)
        {
            // No limit reaches a sixteenth of the energy, which rules out nearly every pair at little cost.
            long own = products[i * stride], near = (own >> 4) - own;
            for (int at = i * _width, other = 0; other != at; at++, other += stride)
            {
                long rest = products[other] - (products[at] << 1);
                if (rest < near)
                {
                    int j = other / stride;
                    bool close = own + rest < (own >> 16) * _limits[(i * (i - 1) / 2) + j] >> 10;
                    joined |= close && ((measurable >> i) & (measurable >> j) & 1) != 0 ? (1L << i) | (1L << j) : 0;
                }
            }
        }

        Bridged = 0;
        for (int c = 0; c < _hops.Length; c++)
        {
            _hops[c] = ((joined >> c) & 1) == 0 ? 0 : (int)Fixed.Min(_hops[c] + 1, BridgedHops);
            Bridged |= _hops[c] == BridgedHops ? 1L << c : 0;
        }
    }

    public void Transfer(StateCodec codec) => codec.Ints(_hops);
}
