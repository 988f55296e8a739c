using System.Numerics.Tensors;

namespace EdgeBci.Recordings.Spectra;

/// <summary>
/// One-sided power density at chosen frequencies, through a Hann window w: 2 |sum w[n] x[n] exp(-2 pi i f n / rate)|^2 over
/// rate * sum w[n]^2.
/// </summary>
internal sealed class Periodogram
{
    private readonly float[][] _cosines;
    private readonly float[][] _sines;

    /// <param name="length">Samples in a window.</param>
    /// <param name="detrend">Whether each window's least-squares line is removed first.</param>
    public Periodogram(double rate, int length, IReadOnlyList<double> frequencies, bool detrend = false)
    {
        Length = length;
        double[] hann = [.. Enumerable.Range(0, length).Select(i => Math.Pow(double.SinPi((i + 0.5) / length), 2))];
        double scale = Math.Sqrt(2 / (rate * hann.Sum(weight => weight * weight)));
        float[] Wave(Func<double, double> shape, double hertz)
        {
            double[] wave = [.. hann.Select((weight, i) => scale * weight * shape(2 * hertz * i / rate))];
            return Array.ConvertAll(detrend ? WithoutTrend(wave) : wave, value => (float)value);
        }

        _cosines = [.. frequencies.Select(hertz => Wave(double.CosPi, hertz))];
        _sines = [.. frequencies.Select(hertz => Wave(double.SinPi, hertz))];
    }

    /// <summary>Of one second, detrended, at 0, 1, 2... Hz.</summary>
    public Periodogram(double rate, int topHertz)
        : this(rate, (int)Math.Round(rate), [.. Enumerable.Range(0, Math.Min(topHertz, (int)(rate / 2)) + 1)], detrend: true)
    {
    }

    /// <summary>Samples in a window.</summary>
    public int Length { get; }

    /// <summary>How many frequencies it measures.</summary>
    public int Bins => _cosines.Length;

    /// <summary>In Hz. A sine's power is the density at its frequency times this.</summary>
    public static double NoiseBandwidth(double rate, int length) => 1.5 * rate / length;

    /// <summary>From microvolts to uV^2/Hz. Take the electrode's offset away first: floats cannot hold both.</summary>
    public float[] Of(ReadOnlySpan<float> window)
    {
        float[] power = new float[Bins];
        for (int bin = 0; bin < power.Length; bin++)
        {
            float real = TensorPrimitives.Dot(window, _cosines[bin]), imaginary = TensorPrimitives.Dot(window, _sines[bin]);
            power[bin] = (real * real) + (imaginary * imaginary);
        }

        return power;
    }

    // Detrending is a symmetric projection, so doing it once to the wave is the same as doing it to every window.
    private static double[] WithoutTrend(double[] wave)
    {
        double[] time = [.. wave.Select((_, i) => i - ((wave.Length - 1) / 2.0))];
        double mean = wave.Average(), slope = TensorPrimitives.Dot<double>(time, wave) / TensorPrimitives.Dot<double>(time, time);
        return [.. wave.Select((value, i) => value - mean - (slope * time[i]))];
    }
}
