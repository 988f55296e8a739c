using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Images;

/// <summary>Scales one band into the formats of <see cref="ModelBand"/>.</summary>
internal sealed class Format1Band
{
    private const double Q14 = 1 << 14;
    private const double Q20 = 1 << 20;

    // The whitener's largest element is near 2^24, which leaves it room to grow 64-fold as it adapts.
    private const int WhitenerBits = 24;

    private readonly BandDesign _band;
    private readonly double[] _lengths;
    private readonly double[] _weights;
    private readonly double[] _taskWeights;

    public Format1Band(BandDesign band, double[] scoreWeights, double[] taskWeights, bool logFeatures)
    {
        _band = band;
        _lengths = [.. band.Filters.RowNorms(2).Select(length => Math.Max(length, 1e-12))];

        // Filters are stored at unit length. Under a logarithm their scale moves into the bias, and otherwise into the weight.
        (_weights, BiasChange) = Rescale(scoreWeights);
        (_taskWeights, TaskBiasChange) = Rescale(taskWeights);

        (double[], double) Rescale(double[] weights) => logFeatures
            ? (weights, weights.Zip(_lengths, (weight, length) => weight * 2 * Math.Log(length)).Sum())
            : ([.. weights.Zip(_lengths, (weight, length) => weight * length * length)], 0);
    }

    public double BiasChange { get; }

    public double TaskBiasChange { get; }

    public static BandDesign ToDesign(ModelBand band)
    {
        double gain = Math.Sqrt(band.GainQ20 / Q20);
        return new BandDesign(
            band.LowMilliHz / 1000.0,
            band.HighMilliHz / 1000.0,
            new BandPassSection(gain, Q16.Value(band.Poles[0]), Q16.Value(band.Poles[1])),
            new BandPassSection(gain, Q16.Value(band.Poles[2]), Q16.Value(band.Poles[3])),
            ToMatrix(band.WhitenerColumns, 1 / WhitenerScale(band.Shift)).Transpose(),
            ToMatrix(band.Filters, 1 / Q14));
    }

    public void Write(BinaryWriter writer)
    {
        Matrix<double> whitener = _band.Whitener;
        Matrix<double> mixing = _band.Mixing;
        double[] levels = [.. mixing.RowNorms(2).Select(level => Math.Max(level, Frame.MicrovoltsPerCount / 16))];
        double largest = whitener.Enumerate().Max(Math.Abs) * WhitenerScale(0);
        Quantiser.CheckLevels(_band, levels.Max());
        int shift = Math.Clamp(WhitenerBits - 1 - Math.ILogB(largest), 12, 48);
        WriteFilter(writer);
        writer.Write([(byte)shift, (byte)whitener.RowCount, (byte)_band.Filters.RowCount]);
        WriteInts(writer, levels, 16 / Frame.MicrovoltsPerCount);
        WriteInts(writer, whitener.ToColumnMajorArray(), WhitenerScale(shift));
        WriteUnitRows(writer, mixing.MapIndexed((channel, _, value) => value / levels[channel]).Transpose());
        WriteUnitRows(writer, _band.Filters.MapIndexed((filter, _, value) => value / _lengths[filter]));
        foreach (double weight in _weights.Concat(_taskWeights))
        {
            writer.Write(Q16.Of(weight));
        }
    }

    private void WriteFilter(BinaryWriter writer)
    {
        // The lower resonance goes first, so that the second section's zero at DC removes the first one's rounding bias.
        BandPassSection[] sections = [.. new[] { _band.First, _band.Second }.OrderBy(section => section.A1)];
        WriteInts(writer, [_band.LowHz, _band.HighHz], 1000);
        WriteInts(writer, sections.SelectMany(section => (double[])[section.A1, section.A2]), Decision.One);
        WriteInts(writer, [Math.Abs(_band.First.Gain * _band.Second.Gain)], Q20);
    }

    // From 1/uV to: counts Q4 in, standard deviations Q12 out, after the shift.
    private static double WhitenerScale(int shift) => Math.ScaleB(Frame.MicrovoltsPerCount, 8 + shift);

    private static Matrix<double> ToMatrix(long[][] rows, double scale) =>
        Matrix<double>.Build.Dense(rows.Length, rows[0].Length, (i, j) => rows[i][j] * scale);

    private static void WriteInts(BinaryWriter writer, IEnumerable<double> values, double scale)
    {
        foreach (double value in values)
        {
            writer.Write((int)Math.Round(value * scale));
        }
    }

    private static void WriteUnitRows(BinaryWriter writer, Matrix<double> matrix)
    {
        foreach (double value in matrix.ToRowMajorArray())
        {
            writer.Write((short)Math.Round(value * Q14));
        }
    }
}
