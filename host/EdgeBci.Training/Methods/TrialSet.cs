using EdgeBci.Training.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods;

/// <summary>One labelled trial in one band.</summary>
/// <param name="Label">Its class. A method is given only 0 and 1.</param>
/// <param name="Covariance">Rank x rank, per sample, recentred on the trial's own run: near the identity on average.</param>
/// <param name="Sensor">Channels x channels in uV^2, per sample, as recorded. Most methods never ask for it.</param>
/// <param name="Samples">Rank x time: the recentred samples behind <paramref name="Covariance"/>, made on demand.</param>
internal sealed record Trial(int Label, Matrix<double> Covariance, Lazy<Matrix<double>> Sensor, Func<Matrix<double>> Samples)
{
    public Matrix<double> SensorCovariance => Sensor.Value;

    /// <summary>Its say in the default method. Only an earlier day's trial has less than 1.</summary>
    public double Weight { get; init; } = 1;
}

/// <summary>What a spatial method learns from: one band of one calibration.</summary>
/// <param name="Whitener">
/// Rank x channels: P, from sensor space to the recentred space. A penalty K carries over as P K P'.
/// </param>
/// <param name="Trials">In the order of recording.</param>
/// <param name="EffectiveSamples">Independent samples a trial: twice the bandwidth times its length.</param>
internal sealed record TrialSet(
    IReadOnlyList<string> Channels, Matrix<double> Whitener, IReadOnlyList<Trial> Trials, double EffectiveSamples)
{
    public int Rank => Whitener.RowCount;

    public bool HasBothClasses => Trials.Any(trial => trial.Label == 0) && Trials.Any(trial => trial.Label == 1);

    /// <summary>What the user calls the classes. "left" and "right" say which way the contrast should lie.</summary>
    public IReadOnlyList<string> ClassNames { get; init; } = [];

    /// <summary>Channels x rank: from the recentred space to format 2's whitened channels. Null for format 1.</summary>
    public Matrix<double>? Axes { get; init; }

    /// <summary>How left differs from right in people other than this wearer. Null where that is no guide.</summary>
    public Population? Prior { get; init; }

    /// <summary>The band-passed covariance of a disturbance recording, in sensor space.</summary>
    public Matrix<double>? Disturbance { get; init; }

    /// <summary>Other people's recordings, on the same channels and band.</summary>
    public IReadOnlyList<OtherPerson> Others { get; init; } = [];

    /// <summary>The same trials as two classes: one as label 1, against all the others.</summary>
    public TrialSet OneAgainstTheOthers(int label) => this with
    {
        Trials = [.. Trials.Select(trial => trial with { Label = trial.Label == label ? 1 : 0 })],
        ClassNames = [],
        Others = [.. Others.Select(other =>
            new OtherPerson(other.First.OneAgainstTheOthers(label), other.Second?.OneAgainstTheOthers(label)))],
    };
}

/// <summary>Another person's calibration and, where there is one, a second session.</summary>
internal sealed record OtherPerson(TrialSet First, TrialSet? Second)
{
    public bool HasTwoSessions => First.HasBothClasses && Second is { HasBothClasses: true };
}
