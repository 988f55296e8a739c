namespace EdgeBci.Simulator.Wearing;

/// <summary>Narrow-band noise of variance 1, which waxes and wanes like a cortical rhythm: a two-pole resonator.</summary>
internal sealed class Rhythm
{
    private readonly double _a1;
    private readonly double _a2;
    private readonly double _drive;
    private double _last;
    private double _beforeLast;

    public Rhythm(double hertz, double widthHertz, double rate)
    {
        double radius = Math.Exp(-Math.PI * widthHertz / rate);
        _a1 = 2 * radius * Math.Cos(2 * Math.PI * hertz / rate);
        _a2 = -radius * radius;

        // The inverse of an AR(2) process's variance.
        _drive = Math.Sqrt((1 + _a2) * (((1 - _a2) * (1 - _a2)) - (_a1 * _a1)) / (1 - _a2));
    }

    public double Next(SeededNoise noise)
    {
        (_last, _beforeLast) = ((_a1 * _last) + (_a2 * _beforeLast) + (_drive * noise.Normal()), _last);
        return _last;
    }
}
