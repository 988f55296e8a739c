using EdgeBci.Electrodes;

namespace EdgeBci.Simulator.Wearing;

/// <summary>One person's sources on one day: three motor areas, two of occipital alpha, the eyes, and the background.</summary>
internal sealed class Brain
{
    private const int BackgroundSources = 18;
    private const double BlinkSeconds = 0.3;
    private const double ClosedEyesAlpha = 3;

    private readonly SeededNoise _noise;
    private readonly SeededNoise _effort;
    private readonly MotorArea[] _motor;
    private readonly Rhythm[] _alpha;
    private readonly PinkNoise[] _background;
    private readonly double _rate;
    private readonly double _skill;
    private Imagery _imagery;
    private double _alphaLevel = 1;
    private double _untilBlink = 3;

    public Brain(int seed, int day, double rate, double skill)
    {
        var person = new SeededNoise("person", seed);
        var today = new SeededNoise("today", seed, day);
        _noise = new SeededNoise("sources", seed, day);
        _effort = new SeededNoise("effort", seed, day);
        _rate = rate;
        _skill = skill * person.Between(0.30, 0.35);

        double mu = person.Between(10.3, 12.3), beta = person.Between(19, 23), alpha = person.Between(9.2, 10.6);
        _motor = [new(mu, beta, rate), new(mu, beta, rate), new(mu + 0.5, beta + 2, rate)];
        _alpha = [new(alpha, 1.5, rate), new(alpha, 1.5, rate)];
        _background = [.. Enumerable.Range(0, BackgroundSources).Select(_ => new PinkNoise(rate))];

        Dipole Near(double down, double around, double eccentricity, double microvolts) => new(
            ScalpPosition.FromDegrees(down + person.Between(-3, 3), around + person.Between(-6, 6)),
            eccentricity,
            microvolts * person.Factor(1.1) * today.Factor(1.25));

        Dipoles =
        [
            Near(35, 93, 0.62, 6.5), Near(35, -93, 0.62, 6.5), Near(4, 180, 0.58, 5),
            Near(58, 160, 0.5, 8), Near(58, -160, 0.5, 8),
            new(ScalpPosition.FromDegrees(88, 0), 0.45, 170),

            // A golden-angle spiral spreads the background evenly over the cortex.
            .. Enumerable.Range(0, BackgroundSources).Select(i =>
                Near(double.AcosPi(1 - ((i + 0.5) / BackgroundSources)) * 180, 137.5 * i, 0.56, 0.9)),
        ];
    }

    /// <summary>Where each value of <see cref="Next"/> comes from.</summary>
    public IReadOnlyList<Dipole> Dipoles { get; }

    public void Next(Imagery imagery, bool eyesClosed, double alphaStrength, Span<double> sources)
    {
        if (imagery != _imagery)
        {
            Begin(imagery);
        }

        int at = 0;
        foreach (MotorArea area in _motor)
        {
            sources[at++] = area.Next(_noise);
        }

        _alphaLevel += ((eyesClosed ? ClosedEyesAlpha : 1) - _alphaLevel) / (0.5 * _rate);
        foreach (Rhythm rhythm in _alpha)
        {
            sources[at++] = alphaStrength * _alphaLevel * rhythm.Next(_noise);
        }

        sources[at++] = Blink() * (eyesClosed ? 0 : 1);
        foreach (PinkNoise source in _background)
        {
            sources[at++] = source.Next(_noise);
        }
    }

    private void Begin(Imagery imagery)
    {
        _imagery = imagery;
        (double leftHand, double rightHand, double feet) = imagery switch
        {
            Imagery.Left => (1, 0.25, 0),
            Imagery.Right => (0.25, 1, 0),
            Imagery.Hands => (0.9, 0.9, -0.1),
            Imagery.Feet => (-0.1, -0.1, 1),
            _ => (0.0, 0.0, 0.0),
        };

        // Nobody imagines equally well every time.
        double depth = Math.Min(0.9, _skill * _effort.Between(0.55, 1.35));
        _motor[0].Target = 1 - (depth * leftHand);
        _motor[1].Target = 1 - (depth * rightHand);
        _motor[2].Target = 1 - (depth * feet);
    }

    private double Blink()
    {
        _untilBlink -= 1 / _rate;
        if (_untilBlink > 0)
        {
            return 0;
        }

        double lid = double.SinPi(_untilBlink / BlinkSeconds);
        if (_untilBlink < -BlinkSeconds)
        {
            _untilBlink = _noise.Between(2, 9);
        }

        return lid * lid;
    }
}
