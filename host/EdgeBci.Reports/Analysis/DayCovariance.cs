using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Reports.Analysis;

/// <summary>A day's band-passed signal beside that of calibration day, which the model's whitener remembers.</summary>
internal sealed class DayCovariance
{
    // The median of a squared standard normal.
    private const double MedianSquare = 0.4549;

    public DayCovariance(IReadOnlyList<double[]> samples, BandDesign band)
    {
        Matrix<double> reference = RuntimeTrace.Reference(band);
        int channels = reference.RowCount;
        double[] power =
        [
            .. Enumerable.Range(0, channels).Select(c => samples.Select(sample => sample[c] * sample[c]).Median() / MedianSquare),
        ];
        PowerChange = [.. power.Select((today, c) => 10 * Math.Log10(today / reference[c, c]))];

        // Loud samples are capped at twice the usual power, so that artefacts do not set the correlations.
        Matrix<double> sum = Matrix<double>.Build.Dense(channels, channels);
        foreach (double[] sample in samples)
        {
            Vector<double> scaled = Vector<double>.Build.Dense(channels, c => power[c] > 0 ? sample[c] / Math.Sqrt(power[c]) : 0);
            sum.Add(scaled.OuterProduct(scaled * Math.Min(1, 2.0 * channels / (scaled * scaled))), sum);
        }

        (Today, Calibration) = (Correlations(sum), Correlations(reference));
    }

    /// <summary>Each channel's band power against calibration day's, in decibels. Not finite for a dead channel.</summary>
    public IReadOnlyList<double> PowerChange { get; }

    public Matrix<double> Today { get; }

    public Matrix<double> Calibration { get; }

    /// <summary>The mean size of the correlation between two electrodes.</summary>
    public (double Today, double Calibration) MeanCorrelation => (OffDiagonal(Today), OffDiagonal(Calibration));

    private static double OffDiagonal(Matrix<double> correlations) =>
        correlations.EnumerateIndexed().Where(cell => cell.Item1 != cell.Item2).Select(cell => Math.Abs(cell.Item3)).Mean();

    private static Matrix<double> Correlations(Matrix<double> covariance) => covariance.MapIndexed((a, b, value) =>
        covariance[a, a] * covariance[b, b] is > 0 and double product ? value / Math.Sqrt(product) : 0);
}
