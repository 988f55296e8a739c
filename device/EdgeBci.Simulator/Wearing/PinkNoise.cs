namespace EdgeBci.Simulator.Wearing;

/// <summary>Power about as 1/f, and near 1 per hertz at 10 Hz at any rate: three low-passes of one input.</summary>
internal sealed class PinkNoise(double rate)
{
    private readonly double _slowStep = Step(0.6, rate);
    private readonly double _middleStep = Step(4, rate);
    private readonly double _fastStep = Step(25, rate);
    private readonly double _drive = Math.Sqrt(rate / 2);
    private double _slow;
    private double _middle;
    private double _fast;

    public double Next(SeededNoise noise)
    {
        double white = _drive * noise.Normal();
        _slow += _slowStep * (white - _slow);
        _middle += _middleStep * (white - _middle);
        _fast += _fastStep * (white - _fast);
        return (4.2 * _slow) + (1.2 * _middle) + (0.4 * _fast);
    }

    /// <summary>The share of the way to its input that a one-pole low-pass goes in a sample.</summary>
    public static double Step(double cornerHertz, double rate) => 1 - Math.Exp(-2 * Math.PI * cornerHertz / rate);
}
