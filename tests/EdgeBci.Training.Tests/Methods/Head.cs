using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>The variance of a source in a trial.</summary>
internal delegate double SourcePower(int source, int label, int trial);

/// <summary>Independent Gaussian sources, mixed to channels: the model behind the papers' simulations.</summary>
/// <param name="mixing">Channels x sources.</param>
internal sealed class Head(Matrix<double> mixing, Random random)
{
    public static readonly string[] Names =
    [
        "C3", "C4", "Cz", "FC3", "FC4", "CP3", "CP4", "FCz", "CPz", "C1", "C2", "C5", "C6", "FC1", "FC2", "CP1", "CP2", "FC5",
        "FC6", "CP5", "CP6",
    ];

    public Matrix<double> Mixing => mixing;

    public static Head Rotated(int channels, int seed)
    {
        var random = new Random(seed);
        return new(random.Rotation(channels), random);
    }

    /// <summary>Source 0 is stronger in class 0, and source 1 in class 1. The rest are alike in both.</summary>
    public static SourcePower Imagery(double contrast) => (source, label, _) => source < 2 && source == label ? contrast : 1;

    /// <summary>Recentres trials on their mean, as the trainer does.</summary>
    public static TrialSet Calibrate(IEnumerable<(int Label, Matrix<double> Samples)> recording)
    {
        var trials = recording
            .Select(t => (t.Label, t.Samples, Sensor: Dense.Scatter(t.Samples) / t.Samples.ColumnCount))
            .ToList();
        var whitener = Symmetric.Whitener(Dense.Mean([.. trials.Select(trial => trial.Sensor)]));
        return new(
            Names[..whitener.ColumnCount],
            whitener,
            [.. trials.Select(t =>
                new Trial(t.Label, Dense.Congruence(whitener, t.Sensor), new(t.Sensor), () => whitener.Times(t.Samples)))],
            trials[0].Samples.ColumnCount);
    }

    /// <summary>Trials of alternating classes, each channels x time.</summary>
    public (int Label, Matrix<double> Samples)[] Record(int trials, int samples, SourcePower power) =>
        [.. Enumerable.Range(0, trials).Select(trial =>
        {
            double[] sizes = [.. Enumerable.Range(0, mixing.ColumnCount).Select(i => Math.Sqrt(power(i, trial % 2, trial)))];
            return (trial % 2, mixing.Times(Symmetric.ScaleRows(random.Gaussian(sizes.Length, samples), sizes)));
        })];

    public TrialSet Session(int trials, int samples, SourcePower power) => Calibrate(Record(trials, samples, power));

    /// <summary>The sensor-space filter that recovers a source, as a row.</summary>
    public Matrix<double> FilterFor(int source) => mixing.PseudoInverse().Row(source).ToRowMatrix();
}
