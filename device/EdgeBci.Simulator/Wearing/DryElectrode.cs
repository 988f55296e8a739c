using System.Runtime.Intrinsics;
using EdgeBci.Electrodes;

namespace EdgeBci.Simulator.Wearing;

/// <summary>One electrode as it sits today: its place, gain, offset and impedance, and the noise and mains that follow.</summary>
internal sealed class DryElectrode
{
    private const double SettlingSeconds = 6;

    private readonly double[] _leadField;
    private readonly SeededNoise _noise;
    private readonly PinkNoise _contactNoise;
    private readonly double _offset;
    private readonly (double Sin, double Cos) _mainsPhase;
    private readonly double _whiteMicrovolts;
    private readonly double _settlingKept;
    private double _settling;

    public DryElectrode(string name, int seed, int day, double rate, IReadOnlyList<Dipole> dipoles)
    {
        string key = ElectrodeName.Normalise(name);
        var anywhere = new SeededNoise(key);
        ScalpPosition place = Montage.Find(name) ?? ScalpPosition.FromDegrees(anywhere.Between(10, 60), anywhere.Between(0, 360));
        place = SlipCap(place, new SeededNoise("cap", seed, day));

        _noise = new SeededNoise(key, seed, day);
        double gain = _noise.Factor(1.45);
        _leadField = [.. dipoles.Select(dipole => gain * dipole.At(place))];
        _offset = _noise.Between(-30e3, 30e3);
        _settling = _noise.Between(-400, 400);
        _settlingKept = Math.Exp(-1 / (SettlingSeconds * rate));
        _mainsPhase = Math.SinCos(_noise.Between(-0.6, 0.6));
        _contactNoise = new PinkNoise(rate);
        _whiteMicrovolts = 0.03 * Math.Sqrt(rate / 2);
        Ohms = 60e3 * _noise.Factor(2);
    }

    /// <summary>The contact's impedance. Mains pick-up grows with it, and noise with its square root.</summary>
    public double Ohms { get; set; }

    public double Next(ReadOnlySpan<double> sources, (double Sin, double Cos) mains)
    {
        double contact = Ohms / 60e3;
        _settling = Math.Abs(_settling) > 1e-6 ? _settling * _settlingKept : 0;
        return Mix(sources) + _offset + _settling
            + (Math.Sqrt(contact) * ((0.3 * _contactNoise.Next(_noise)) + (_whiteMicrovolts * _noise.Normal())))
            + (9 * contact * ((mains.Sin * _mainsPhase.Cos) + (mains.Cos * _mainsPhase.Sin)));
    }

    // The sources come in fours. A fixed vector width keeps the order of the sum the same on every processor.
    private double Mix(ReadOnlySpan<double> sources)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < _leadField.Length; i += Vector256<double>.Count)
        {
            sum += Vector256.Create(_leadField, i) * Vector256.Create(sources[i..]);
        }

        return sum[0] + sum[1] + sum[2] + sum[3];
    }

    /// <summary>The whole cap sits up to 5 degrees (8 mm) off, forward or back and sideways.</summary>
    private static ScalpPosition SlipCap(ScalpPosition place, SeededNoise cap)
    {
        (double sin, double cos) = double.SinCosPi(cap.Between(-5, 5) / 180);
        place = new ScalpPosition(place.X, (cos * place.Y) + (sin * place.Z), (cos * place.Z) - (sin * place.Y));
        (sin, cos) = double.SinCosPi(cap.Between(-5, 5) / 180);
        return new ScalpPosition((cos * place.X) + (sin * place.Z), place.Y, (cos * place.Z) - (sin * place.X));
    }
}
