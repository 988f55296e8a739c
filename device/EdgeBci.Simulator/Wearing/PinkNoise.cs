namespace EdgeBci.Simulator.Wearing;

/// <summary>Power about as 1/f, and near 1 per hertz at 10 Hz at any rate: three low-passes of one input.</summary>
internal sealed class PinkNoise(double rate)
{
    private const double SlowHertz = 0.6, SlowGain = 4.2;
    private const double MiddleHertz = 4, MiddleGain = 1.2;
    private const double FastHertz = 25, FastGain = 0.4;

    private readonly double _slowStep = Step(SlowHertz, rate);
    private readonly double _middleStep = Step(MiddleHertz, rate);
    private readonly double _fastStep = Step(FastHertz, rate);
    private readonly double _drive = Math.Sqrt(rate / 2);
    private double _slow;
    private double _middle;
    private double _fast;

    /// <summary>Of the output. Two low-passes of one white input, with steps a and b, covary by ab / (a + b - ab).</summary>
    public double Deviation { get; } = DeviationAt(rate);

    public double Next(SeededNoise noise)
    {
        double white = _drive * noise.Normal();
        _slow += _slowStep * (white - _slow);
        _middle += _middleStep * (white - _middle);
        _fast += _fastStep * (white - _fast);
        return (SlowGain * _slow) + (MiddleGain * _middle) + (FastGain * _fast);
    }

    /// <summary>The share of the way to its input that a one-pole low-pass goes in a sample.</summary>
    public static double Step(double cornerHertz, double rate) => 1 - Math.Exp(-2 * Math.PI * cornerHertz / rate);

    private static double DeviationAt(double rate)
    {
        (double Gain, double Step)[] poles =
            [(SlowGain, Step(SlowHertz, rate)), (MiddleGain, Step(MiddleHertz, rate)), (FastGain, Step(FastHertz, rate))];
        return Math.Sqrt(rate / 2 * poles.Sum(a => poles.Sum(
            b => a.Gain * b.Gain * a.Step * b.Step / (a.Step + b.Step - (a.Step * b.Step)))));
    }
}
