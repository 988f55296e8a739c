using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>One band of the signal path: band-pass, whiten and filter, power over a window, logarithm.</summary>
internal sealed class BandFeatures
{
    // The largest output: 16,384 times the root of a usual hop's energy, Q12.
    private const int OutputLimit = 1 << 26;

    // A plain variance counts as at most 64 times the usual one, Q16.
    private const long VarianceLimit = 64 << 16;

    // A hop is learned as at most twice the usual whitened power, Q16.
    private const long PowerCap = 2 << 16;

    public readonly BandSamples Samples;
    public readonly BandProjection Projection;
    public readonly BandChange Change;

    /// <summary>The last hop's whitened power, Q16: 1 when the whitener fits the day.</summary>
    public long Power;

    private readonly Format2Model _model;
    private readonly BandConstants _band;
    private readonly Workspace _work;
    private readonly RunningCovariance _covariance;
    private readonly long[] _lastEnergy;
    private readonly int[] _terms; // a row a filter: its feature, and then its weight in each read-out
    private readonly long[] _products; // of the columns of the terms, so the first row has the scores
    private readonly int _termWidth;

    public BandFeatures(Format2Model model, BandConstants band, Workspace work)
    {
        _model = model;
        _band = band;
        _work = work;
        Samples = new BandSamples(model, band.Sections);
        Projection = new BandProjection(model, band, work);
        _termWidth = BlockKernels.Padded(1 + band.Weights.Length);
        _terms = new int[band.FilterCount * _termWidth];
        _products = new long[_termWidth * _termWidth];
        for (int k = 0; k < band.Weights.Length; k++)
        {
            for (int f = 0; f < band.FilterCount; f++)
            {
                _terms[(f * _termWidth) + 1 + k] = band.Weights[k][f];
            }
        }

        _lastEnergy = new long[band.FilterCount];
        _covariance = new RunningCovariance(model, band);
        _covariance.Reset();
        Projection.Build(_covariance, 0);
        Change = new BandChange(model, band, work, Projection);
    }

    /// <summary>Takes the hop's samples to features. Returns how many values were held at a limit.</summary>
    public int Measure()
    {
        int rows = _model.HopSamples, width = _model.Width;
        long[] energy = _work.Columns;
        int held = _model.Kernels.Multiply(
            Samples.Block, Projection.Matrix, _work.Block, rows, width, _band.Outputs, BandProjection.Shift, OutputLimit);
        _model.Kernels.SumSquares(_work.Block, energy, rows, _band.Outputs);
        long whitened = 0;
        for (int c = 0; c < width; c++)
        {
            whitened += energy[c] >> 8;
        }

        Power = (Fixed.Min(whitened, 1L << 46) << 16) / Projection.Dimensions;

        // A window is this hop and the last.
        if (_model.LogFeatures && Projection.Lost == 0)
        {
            _model.Kernels.LogMeans(energy, width, _lastEnergy, _terms, _termWidth);
        }
        else
        {
            for (int f = 0; f < _lastEnergy.Length; f++)
            {
                _terms[f * _termWidth] = (int)Feature((energy[width + f] + _lastEnergy[f]) >> 1, Projection.Kept[f]);
            }
        }

        Array.Copy(energy, width, _lastEnergy, 0, _lastEnergy.Length);
        _model.Kernels.SumProducts(_terms, _products, _lastEnergy.Length, _termWidth, _termWidth);
        return held;
    }

    /// <summary>The last window's feature, Q16: near 0 (or 1, for plain variances) at the usual level.</summary>
    public long FeatureOf(int filter) => _terms[filter * _termWidth];

    /// <summary>This band's part of a read-out: the sum of weight times feature, Q32.</summary>
    public long Score(int readout) => _products[1 + readout];

    /// <summary>How far this band would have moved a read-out's mean today, but for whitening, Q32.</summary>
    public long WhitenedAway(int readout)
    {
        int[] weights = _band.Weights[readout];
        long usual = Feature(1 << 24, Fixed.OneQ16), sum = 0;
        for (int f = 0; f < weights.Length; f++)
        {
            sum += weights[f] == 0 ? 0 : (Feature(Change.Variances[f], Fixed.OneQ16) - usual) * weights[f];
        }

        return sum;
    }

    /// <summary>Adds the hop to those that wait for an update, with a weight in Q12.</summary>
    /// <param name="capped">Whether a loud hop counts for less, which needs a whitener that roughly fits.</param>
    public void Learn(long weight, bool capped)
    {
        int rows = _model.HopSamples, width = _model.Width;
        int[] block = Samples.Block;
        if (Projection.Lost != 0)
        {
            _model.Kernels.Multiply(
                block, Projection.Repair, _work.Block, rows, width, width, BandProjection.RepairBits, BlockKernels.SampleLimit);
            block = _work.Block;
        }

        _model.Kernels.SumProducts(block, _work.Products, rows, width, width);
        for (int c = 0; c < width && Projection.Lost != 0; c++)
        {
            // What cannot be seen of a lost channel is taken to rise and fall with the rest.
            _work.Products[(c * width) + c] += (Projection.Residuals[c] * Fixed.Min(Power >> 8, 16 << 8)) >> 8;
        }

        _covariance.Add(_work.Products, capped ? weight * PowerCap / Fixed.Max(Power, PowerCap) : weight);
    }

    /// <summary>How unevenly the waiting hops have left the channels' levels: the variance of ln(their ratios), Q16.</summary>
    public long Unevenness() => _covariance.Unevenness();

    /// <summary>Lets the waiting hops into the covariance, as <paramref name="weight"/> of <paramref name="count"/>.</summary>
    public void Update(long weight, long count, long lost)
    {
        _covariance.Update(weight, count);
        Projection.Build(_covariance, lost);
        Change.Measure(Projection);
    }

    public void Reset(long lost)
    {
        _covariance.Reset();
        Projection.Build(_covariance, lost);
    }

    public void Transfer(StateCodec codec)
    {
        Samples.Transfer(codec);
        Projection.Transfer(codec);
        _covariance.Transfer(codec);
        codec.Longs(_lastEnergy);
    }

    // kept ln(variance / kept): a filter that lost a share of its variance with an electrode gets its usual level, and less say.
    private long Feature(long varianceQ24, int kept) =>
        !_model.LogFeatures ? Fixed.Min(varianceQ24 >> 8, VarianceLimit) + Fixed.OneQ16 - kept
        : kept == Fixed.OneQ16 ? Fixed.Ln(varianceQ24, 24)
        : ((long)kept * (Fixed.Ln(varianceQ24, 24) - Fixed.Ln(kept, 16))) >> 16;
}
