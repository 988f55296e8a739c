using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Design;

/// <summary>Format 2's front end at one sample rate: the filter that removes mains, and the predictor of lost frames.</summary>
internal sealed class MainsFilter
{
    /// <summary>Above it, the filter would have more taps than a model holds.</summary>
    public const double HighestRate = 25_000;

    // A mains frequency beyond half the rate folds down. Below this it would lie among the rhythms, and is left alone.
    private const double LowestZeroHz = 36;

    // What the predictor is designed for: EEG of unit variance that falls off from 10 Hz, some white noise, and hum of 70 times
    // its amplitude. The hum's frequency is uncertain by 0.6%, mostly through the amplifier's clock.
    private const double EegCornerHz = 10, WhiteVariance = 0.002, HumVariance = 5000, HarmonicVariance = 50, ClockError = 0.006;
    private const double PredictorSeconds = 0.064;

    private static readonly ConcurrentDictionary<double, MainsFilter> ByRate = [];

    private readonly double _rate;

    private MainsFilter(double rate)
    {
        _rate = rate;
        Zeros = [.. Harmonics(50), .. Harmonics(60)];

        // The response is real, so as many samples of it as there are taps give them back by a cosine sum.
        int count = (2 * Zeros.Count) + 1;
        double[] response = [.. Enumerable.Range(0, count).Select(k => Gain(k * rate / count))];
        Taps = [.. Enumerable.Range(-Zeros.Count, count).Select(n =>
            response.Select((gain, k) => gain * Math.Cos(2 * Math.PI * (k * n % count) / count)).Sum() / count)];
        Predictor = DesignPredictor(Math.Clamp((int)Math.Round(PredictorSeconds * rate), 8, 128));
    }

    /// <summary>
    /// The frequencies that it removes, in Hz. Each is a factor 1 - 2 cos(w) z^-1 + z^-2, scaled to pass an offset.
    /// </summary>
    public IReadOnlyList<double> Zeros { get; }

    /// <summary>They sum to one.</summary>
    public double[] Taps { get; }

    /// <summary>The weights of the frames before a lost one, the latest first. They sum to one.</summary>
    public double[] Predictor { get; }

    public static MainsFilter At(double rate) => ByRate.GetOrAdd(rate, _ => new MainsFilter(rate));

    /// <summary>The response at a frequency, without its delay of as many frames as there are zeros.</summary>
    public double Gain(double hertz) => Zeros.Aggregate(1.0, (gain, zero) => gain * (Cos(hertz) - Cos(zero)) / (1 - Cos(zero)));

    private double Cos(double hertz) => Math.Cos(2 * Math.PI * hertz / _rate);

    private IEnumerable<double> Harmonics(int mains) => mains <= _rate / 2
        ? Enumerable.Range(1, (int)(_rate / 2 / mains)).Select(k => (double)k * mains)
        : _rate - mains >= LowestZeroHz ? [_rate - mains] : [];

    // Wiener's one-step predictor, from the Yule-Walker equations of the signal's differences, so that an offset passes exactly.
    private double[] DesignPredictor(int order)
    {
        double Signal(int lag) => Math.Exp(-2 * Math.PI * EegCornerHz * Math.Abs(lag) / _rate) + (lag == 0 ? WhiteVariance : 0)
            + Zeros.Sum(zero => (zero <= 60 ? HumVariance : HarmonicVariance * Math.Pow(100 / zero, 2)) * Cos(zero * lag)
                * Math.Exp(-0.5 * Math.Pow(2 * Math.PI * ClockError * zero * lag / _rate, 2)));
        double[] r = [.. Enumerable.Range(0, order).Select(lag => (2 * Signal(lag)) - Signal(lag - 1) - Signal(lag + 1))];
        Vector<double> steps = Matrix<double>.Build.Dense(order - 1, order - 1, (i, j) => r[Math.Abs(i - j)])
            .Cholesky().Solve(Vector<double>.Build.Dense(r[1..]));
        return [.. Enumerable.Range(0, order).Select(t => (t < order - 1 ? steps[t] : 0) + (t == 0 ? 1 : -steps[t - 1]))];
    }
}
