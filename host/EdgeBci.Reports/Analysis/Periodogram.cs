using System.Numerics.Tensors;

namespace EdgeBci.Reports.Analysis;

/// <summary>
/// The power density of one second of signal at each whole frequency, through a Hann window, with its trend removed.
/// </summary>
internal sealed class Periodogram
{
    private readonly float[][] _cosines;
    private readonly float[][] _sines;

    public Periodogram(double rate, int topHertz)
    {
        Length = (int)Math.Round(rate);
        TopHertz = Math.Min(topHertz, (int)(rate / 2));
        double[] hann = [.. Enumerable.Range(0, Length).Select(i => Math.Pow(double.SinPi((i + 0.5) / Length), 2))];
        double scale = Math.Sqrt(2 / (rate * hann.Sum(weight => weight * weight)));
        float[][] Waves(Func<double, double> wave) => [.. Enumerable.Range(0, TopHertz + 1).Select(hertz =>
            WithoutTrend([.. hann.Select((weight, i) => scale * weight * wave(2 * hertz * i / rate))]))];

        _cosines = Waves(double.CosPi);
        _sines = Waves(double.SinPi);
    }

    /// <summary>Samples in a window.</summary>
    public int Length { get; }

    public int TopHertz { get; }

    /// <summary>
    /// From microvolts to uV^2/Hz at 0, 1, 2... Hz. Take the electrode's offset away first: floats cannot hold both.
    /// </summary>
    public float[] Of(ReadOnlySpan<float> window)
    {
        float[] power = new float[TopHertz + 1];
        for (int hertz = 0; hertz < power.Length; hertz++)
        {
            float real = TensorPrimitives.Dot(window, _cosines[hertz]), imaginary = TensorPrimitives.Dot(window, _sines[hertz]);
            power[hertz] = (real * real) + (imaginary * imaginary);
        }

        return power;
    }

    // Detrending is a symmetric projection, so doing it once to the wave is the same as doing it to every window.
    private static float[] WithoutTrend(double[] wave)
    {
        (double start, double slope) = MathNet.Numerics.Fit.Line([.. wave.Select((_, i) => (double)i)], wave);
        return [.. wave.Select((value, i) => (float)(value - start - (slope * i)))];
    }
}
