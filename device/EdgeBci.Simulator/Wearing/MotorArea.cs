namespace EdgeBci.Simulator.Wearing;

/// <summary>A patch of sensorimotor cortex. Its mu and beta rhythms weaken while its limb's movement is imagined.</summary>
internal sealed class MotorArea(double muHertz, double betaHertz, double rate)
{
    private const double BetaShare = 0.55;

    private readonly Rhythm _mu = new(muHertz, 2, rate);
    private readonly Rhythm _beta = new(betaHertz, 5, rate);

    // Desynchronisation sets in within about half a second, and takes longer to fade.
    private readonly double _onset = 1 / (0.3 * rate);
    private readonly double _recovery = 1 / (0.6 * rate);
    private double _amplitude = 1;

    /// <summary>The amplitude that the rhythms move toward: 1 at rest.</summary>
    public double Target { get; set; } = 1;

    public double Next(SeededNoise noise)
    {
        _amplitude += (Target < _amplitude ? _onset : _recovery) * (Target - _amplitude);
        return _amplitude * (_mu.Next(noise) + (BetaShare * _beta.Next(noise)));
    }
}
