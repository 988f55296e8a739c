using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Reports.Analysis;

/// <summary>Watches a replay, and keeps what the decisions leave out: features, filters and band-passed samples.</summary>
internal sealed class RuntimeTrace
{
    private const int DecisionsPerLookAtFilters = 8;
    private const double MicrovoltsPerSample = Frame.MicrovoltsPerCount / 16;

    private readonly ModelDesign _design;
    private readonly FilterRole[] _roles;
    private readonly Matrix<double>[] _references;
    private readonly int _widest;

    public RuntimeTrace(ModelDesign design)
    {
        (_design, _roles) = (design, FilterRole.Of(design));
        _references = [.. design.Bands.Select(Reference)];
        _widest = design.Bands.Index().MaxBy(band => band.Item.HighHz - band.Item.LowHz).Index;
        Plane = FeaturePlane.For(design);
    }

    public FeaturePlane Plane { get; }

    /// <summary>The widest, whose correlations change least from day to day.</summary>
    public BandDesign Band => _design.Bands[_widest];

    /// <summary>At each decision, each filter's mean square over the window.</summary>
    public List<float[]> Powers { get; } = [];

    /// <summary>One sample of <see cref="Band"/> at each decision but those that are settling, in microvolts.</summary>
    public List<double[]> Samples { get; } = [];

    /// <summary>How far the filters have turned from the model's, in degrees, as a mean weighted like the score.</summary>
    public List<(double Time, double Degrees)> Turn { get; } = [];

    /// <summary>The covariance of a band's channels on calibration day, in uV^2.</summary>
    public static Matrix<double> Reference(BandDesign band) =>
        Symmetric.PseudoInverse(band.Whitener.TransposeThisAndMultiply(band.Whitener));

    public void Observe(Runtime runtime)
    {
        Powers.Add([.. _roles.Select(role => Q16.Value(runtime.Probe.Feature(role.Band, role.Row)))
            .Select(feature => (float)(_design.LogFeatures ? Math.Exp(feature) : feature))]);
        if (runtime.Decision.State is not (SignalState.Settling or SignalState.Gap))
        {
            Samples.Add([.. _design.Channels.Select((_, c) => runtime.Probe.Sample(_widest, c) * MicrovoltsPerSample)]);
        }

        if (Powers.Count % DecisionsPerLookAtFilters == 1)
        {
            Turn.Add((runtime.Samples / _design.Schedule.Rate, MeanTurn(runtime)));
        }
    }

    // The angle's cosine is the correlation that the old and new filters' outputs would have had on calibration day.
    private double MeanTurn(Runtime runtime)
    {
        double sum = 0, total = 0;
        foreach ((int b, BandDesign band) in _design.Bands.Index())
        {
            Matrix<double> before = band.Filters * band.Whitener;
            Matrix<double> now = before.MapIndexed((f, c, _) => (double)runtime.Probe.Weight(b, f, c), Zeros.Include);
            foreach ((int f, double weight) in _roles.Where(role => role.Band == b).Select(role => (role.Row, role.ClassWeight)))
            {
                double Product(Matrix<double> left, Matrix<double> right) => left.Row(f) * _references[b] * right.Row(f);
                double cosine = Product(before, now) / Math.Sqrt(Product(before, before) * Product(now, now));
                sum += weight * 180 * double.AcosPi(Math.Min(1, Math.Abs(cosine)));
                total += weight;
            }
        }

        return sum / total;
    }
}
