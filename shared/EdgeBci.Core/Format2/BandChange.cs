using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// How one band's running covariance S differs from the calibration's. It looks at A = T S T', where T is the calibration's
/// whitener, with A scaled to the calibration's total variance. So A is the identity if only the overall level has changed.
/// </summary>
internal sealed class BandChange
{
    private const int RatioBits = 16, MostRatio = 8 << RatioBits;

    /// <summary>Each filter's variance f' A f, Q24: what the filter would give today with no adaptation.</summary>
    public readonly long[] Variances;

    /// <summary>The variance of A's eigenvalues, Q16.</summary>
    public long Spread;

    private readonly Format2Model _model;
    private readonly BandConstants _band;
    private readonly Workspace _work;
    private readonly int[] _calibration; // W [I | F'] of the calibration, Q22
    private readonly long[] _roots;
    private readonly long _dimensions;

    /// <param name="calibration">Just built from the calibration's covariance.</param>
    public BandChange(Format2Model model, BandConstants band, Workspace work, BandProjection calibration)
    {
        int width = model.Width;
        _model = model;
        _band = band;
        _work = work;
        Variances = new long[band.FilterCount];
        _roots = (long[])calibration.Roots.Clone();
        _dimensions = calibration.Dimensions;
        _calibration = new int[width * band.Outputs];
        work.Root.Of(band.Correlation, Format2Layout.RidgeBits);
        model.Kernels.Multiply(
            work.Root.Inverse, band.Basis, _calibration, width, width, band.Outputs, Format2Layout.FilterBits, int.MaxValue);
    }

    /// <summary>A = P' P, with P = R^1/2 diag(level today / level then) W.</summary>
    /// <param name="today">Just built, so that the root of its correlation matrix R is still in the workspace.</param>
    public void Measure(BandProjection today)
    {
        int width = _model.Width, channels = _model.ChannelCount;
        long[] columns = _work.Columns;
        long total = 1;
        for (int c = 0; c < channels; c++)
        {
            total += columns[c] = (today.Roots[c] << RatioBits) / _roots[c];
        }

        for (int c = 0; c < width; c++)
        {
            columns[c] = c < channels ? Fixed.Min(((columns[c] * channels) << RatioBits) / total, MostRatio) : 0;
        }

        // Q26 by Q16 gives Q22, and by the calibration's Q22 gives P in Q12.
        int[] scaled = _work.Root.Scratch, root = _work.Root.MinusRoot;
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = (int)((root[i] * columns[i % width]) >> 20);
        }

        _model.Kernels.Multiply(scaled, _calibration, _work.Block, width, width, _band.Outputs, 32, 1 << 22);
        _model.Kernels.SumSquares(_work.Block, columns, width, _band.Outputs);
        _model.Kernels.SumProducts(_work.Block, _work.Products, width, _band.Outputs, width);
        long trace = 0;
        for (int c = 0; c < channels; c++)
        {
            trace += columns[c];
        }

        // The mean eigenvalue, Q12.
        long mean = Fixed.Max(1, (trace << 4) / _dimensions), squares = 0;
        for (int f = 0; f < Variances.Length; f++)
        {
            Variances[f] = (columns[width + f] << 12) / mean;
        }

        // The matrix is symmetric, so its lower triangle gives the sum of all its squares.
        long[] products = _work.Products;
        for (int row = 0, diagonal = 0; row < products.Length; row += width, diagonal += width + 1)
        {
            long element = products[diagonal] / mean;
            squares += element * element;
            for (int at = row; at < diagonal; at++)
            {
                element = products[at] / mean;
                squares += (element * element) << 1;
            }
        }

        Spread = Fixed.Max(0, ((squares << 8) / _dimensions) - Fixed.OneQ16);
    }
}
