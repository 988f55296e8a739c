using System.Buffers;
using System.Numerics.Tensors;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Signals;

/// <summary>One run after the band-pass, in microvolts: the samples from which the runtime takes power, hop by hop.</summary>
internal sealed class BandSignal(int channels, int hops, int samplesPerHop)
{
    // Sums run in single precision over this many hops, which also fit the cache, and in double precision beyond.
    private const int HopsPerBatch = 8;

    private readonly float[] _samples = new float[hops * samplesPerHop * FloatProduct.Padded(channels)];
    private readonly int _width = FloatProduct.Padded(channels);

    public int Channels => channels;

    public int Hops => hops;

    public int SamplesPerHop => samplesPerHop;

    private int HopLength => samplesPerHop * _width;

    /// <summary>One sample of every channel, then padding.</summary>
    public Span<float> Sample(int index) => _samples.AsSpan(index * _width, _width);

    /// <summary>Channels x time.</summary>
    public Matrix<double> Samples(HopRange range) => Matrix<double>.Build.Dense(
        channels, range.Count * samplesPerHop, (channel, time) => Sample((range.First * samplesPerHop) + time)[channel]);

    /// <summary>Channels x channels, per sample.</summary>
    public Matrix<double> Covariance(HopRange range) => Covariance(range.All(), []);

    /// <summary>The mean over the chosen hops of each one's covariance times its weight. No weights means ones.</summary>
    public Matrix<double> Covariance(int[] chosen, ReadOnlySpan<double> weights)
    {
        float[] batch = ArrayPool<float>.Shared.Rent(HopsPerBatch * HopLength);
        float[] product = ArrayPool<float>.Shared.Rent(channels * _width);
        double[] sum = new double[channels * channels];
        double[] row = new double[channels];
        for (int first = 0; first < chosen.Length; first += HopsPerBatch)
        {
            int count = Math.Min(HopsPerBatch, chosen.Length - first);
            for (int i = 0; i < count; i++)
            {
                float scale = weights.IsEmpty ? 1 : (float)Math.Sqrt(weights[first + i]);
                TensorPrimitives.Multiply(Hop(chosen[first + i]), scale, batch.AsSpan(i * HopLength, HopLength));
            }

            Span<float> filled = batch.AsSpan(0, count * HopLength);
            FloatProduct.Multiply(filled, 1, _width, filled, product.AsSpan(0, channels * _width), _width);
            for (int channel = 0; channel < channels; channel++)
            {
                Span<double> total = sum.AsSpan(channel * channels, channels);
                TensorPrimitives.ConvertChecked<float, double>(product.AsSpan(channel * _width, channels), row);
                TensorPrimitives.Add<double>(total, row, total);
            }
        }

        ArrayPool<float>.Shared.Return(batch);
        ArrayPool<float>.Shared.Return(product);
        TensorPrimitives.Divide<double>(sum, (double)chosen.Length * samplesPerHop, sum);
        return Matrix<double>.Build.Dense(channels, channels, sum);
    }

    /// <summary>For each chosen hop, the mean square of each filter's output.</summary>
    /// <param name="filters">Outputs x channels.</param>
    public double[][] Power(int[] chosen, Matrix<double> filters) => Project(chosen, filters, squares =>
    {
        double[] power = new double[filters.RowCount];
        for (int output = 0; output < power.Length; output++)
        {
            power[output] = (double)squares[output] / samplesPerHop;
        }

        return power;
    });

    /// <summary>For each chosen hop, the mean square over all the filters' outputs.</summary>
    public double[] MeanPower(int[] chosen, Matrix<double> filters) => Project(chosen, filters, squares =>
    {
        double sum = 0;
        foreach (float square in squares)
        {
            sum += square;
        }

        return sum / (samplesPerHop * filters.RowCount);
    });

    /// <summary>The filters' outputs over a range of hops, as a signal of their own.</summary>
    public BandSignal Through(Matrix<double> filters, HopRange range)
    {
        var outputs = new BandSignal(filters.RowCount, range.Count, samplesPerHop);
        float[] weights = Weights(filters);
        FloatProduct.Multiply(_samples.AsSpan(range.First * HopLength), _width, 1, weights, outputs._samples, outputs._width);
        return outputs;
    }

    // Channels x padded outputs.
    private static float[] Weights(Matrix<double> filters)
    {
        int width = FloatProduct.Padded(filters.RowCount);
        float[] weights = new float[filters.ColumnCount * width];
        for (int channel = 0; channel < filters.ColumnCount; channel++)
        {
            TensorPrimitives.ConvertChecked<double, float>(
                filters.Elements().AsSpan(channel * filters.RowCount, filters.RowCount), weights.AsSpan(channel * width));
        }

        return weights;
    }

    private T[] Project<T>(int[] chosen, Matrix<double> filters, Func<float[], T> fromSumsOfSquares)
    {
        int width = FloatProduct.Padded(filters.RowCount);
        float[] weights = Weights(filters);
        var results = new T[chosen.Length];
        float[] outputs = new float[samplesPerHop * width];
        float[] squares = new float[width];
        float[] ones = [.. Enumerable.Repeat(1f, samplesPerHop)];
        for (int i = 0; i < chosen.Length; i++)
        {
            FloatProduct.Multiply(Hop(chosen[i]), _width, 1, weights, outputs, width);
            TensorPrimitives.Multiply(outputs, outputs, outputs);
            FloatProduct.Multiply(ones, 0, 1, outputs, squares, width);
            results[i] = fromSumsOfSquares(squares);
        }

        return results;
    }

    private Span<float> Hop(int hop) => _samples.AsSpan(hop * HopLength, HopLength);
}
