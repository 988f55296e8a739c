using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>One band of <see cref="Format2Reference"/>. Signals are channels x samples, in microvolts.</summary>
internal sealed class Format2ReferenceBand
{
    private const double Ridge = 1.0 / 8192;

    private readonly bool _logFeatures;
    private readonly Matrix<double> _filters; // of unit length
    private readonly Vector<double> _lengths;
    private readonly Parts _calibration;
    private Matrix<double> _covariance, _waiting;
    private Matrix<double> _seen; // projects the whitened space on what the remaining channels can show
    private Parts _today;
    private Vector<double> _lastPower;
    private long _lost;

    public Format2ReferenceBand(BandDesign band, bool logFeatures)
    {
        _logFeatures = logFeatures;
        _covariance = band.Mixing.TransposeAndMultiply(band.Mixing);
        _waiting = 0 * _covariance;
        _today = _calibration = new Parts(_covariance);
        _seen = Identity;
        Matrix<double> filters = band.Filters * band.Whitener * _today.Levels * _today.Root;
        (_filters, _lengths) = (filters.NormalizeRows(2), filters.RowNorms(2));
        _lastPower = 0 * _lengths;
    }

    /// <summary>The last hop's whitened power.</summary>
    public double Power { get; private set; }

    /// <summary>The standard deviation over the channels of ln(the waiting hops' variance / the usual one).</summary>
    public double Unevenness =>
        _waiting.Diagonal().PointwiseDivide(_covariance.Diagonal()).PointwiseLog().PopulationStandardDeviation();

    private Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(_covariance.RowCount);

    private Matrix<double> Whitener => _seen * _today.InverseRoot * _today.Levels.Inverse();

    /// <summary>The features of the window that ends with this hop.</summary>
    public double[] Measure(Matrix<double> hop)
    {
        Matrix<double> whitened = Whitener * hop;
        double dimensions = Math.Max(1, _today.Dimensions - (Identity - _seen).Trace());
        Power = Math.Pow(whitened.FrobeniusNorm(), 2) / hop.ColumnCount / dimensions;
        Vector<double> power = Squares(_filters * whitened) / hop.ColumnCount, kept = Squares(_filters * _seen);
        (Vector<double> window, _lastPower) = ((power + _lastPower) / 2, power);
        return [.. window.Select((variance, f) => Feature(f, variance, kept[f]))];
    }

    public void Wait(Matrix<double> hop, double weight)
    {
        Matrix<double> mixing = _today.Levels * _today.Root, regressed = mixing * Whitener * hop;
        Matrix<double> repaired = hop.MapIndexed((c, n, value) => IsLost(c) ? regressed[c, n] : value, Zeros.Include);
        Vector<double> unseen = Squares(mixing * (Identity - _seen)).MapIndexed((c, value) => IsLost(c) ? value : 0);
        Matrix<double> covariance = (repaired.TransposeAndMultiply(repaired) / hop.ColumnCount)
            + Matrix<double>.Build.DenseOfDiagonalVector(unseen * Math.Min(Power, 16));
        _waiting += covariance * (weight * Math.Min(1, 2 / Power));
    }

    /// <returns>The variance of the eigenvalues of the change, and how far it would move each feature.</returns>
    public (double Spread, double[] Moves) Update(double weight, double count, long lost)
    {
        _covariance += (_waiting - (_covariance * weight)) / count;
        (_waiting, _today, _lost) = (0 * _waiting, new Parts(_covariance), lost);
        Vector<double>[] rows = [.. _today.InverseRoot.EnumerateRows().Where((_, c) => IsLost(c))];
        Matrix<double>? basis = rows.Length == 0 ? null : Matrix<double>.Build.DenseOfColumnVectors(rows).QR().Q;
        _seen = basis is null ? Identity : Identity - basis.TransposeAndMultiply(basis);

        Vector<double> gains = _today.Levels.Diagonal().PointwiseDivide(_calibration.Levels.Diagonal());
        Matrix<double> p = _today.Root * Matrix<double>.Build.DenseOfDiagonalVector((gains / gains.Average()).PointwiseMinimum(8))
            * _calibration.InverseRoot;
        Matrix<double> change = p.TransposeThisAndMultiply(p);
        change *= _calibration.Dimensions / change.Trace();
        return (
            Math.Max(0, (Math.Pow(change.FrobeniusNorm(), 2) / _calibration.Dimensions) - 1),
            [.. _filters.EnumerateRows().Select((filter, f) => Feature(f, filter * change * filter, 1) - Feature(f, 1, 1))]);
    }

    private static Vector<double> Squares(Matrix<double> rows) => rows.RowNorms(2).PointwisePower(2);

    private bool IsLost(int channel) => ((_lost >> channel) & 1) != 0;

    private double Feature(int f, double variance, double kept) => _logFeatures
        ? (kept * Math.Log(Math.Max(variance, 1e-9) / Math.Max(kept, 1e-9))) + (2 * Math.Log(_lengths[f]))
        : (Math.Min(variance, 64) + 1 - kept) * _lengths[f] * _lengths[f];

    // S = D R D, with the roots of R + ridge I by its eigen-decomposition.
    private sealed class Parts
    {
        public Parts(Matrix<double> covariance)
        {
            Levels = Matrix<double>.Build.DenseOfDiagonalVector(covariance.Diagonal().PointwiseSqrt());
            Matrix<double> correlation = Levels.Inverse() * covariance * Levels.Inverse();
            var evd = ((correlation + correlation.Transpose()) / 2).Evd(Symmetricity.Symmetric);
            Vector<double> values = evd.D.Diagonal() + Ridge;
            Matrix<double> Power(double exponent) => evd.EigenVectors
                * Matrix<double>.Build.DenseOfDiagonalVector(values.PointwisePower(exponent)) * evd.EigenVectors.Transpose();
            (Root, InverseRoot, Dimensions) = (Power(0.5), Power(-0.5), values.Sum(value => 1 - (Ridge / value)));
        }

        public Matrix<double> Levels { get; }

        public Matrix<double> Root { get; }

        public Matrix<double> InverseRoot { get; }

        public double Dimensions { get; }
    }
}
