using EdgeBci.Core;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Design;

/// <summary>One section of a band-pass: Gain (1 - z^-2) / (1 + A1 z^-1 + A2 z^-2), at the working rate.</summary>
internal readonly record struct BandPassSection(double Gain, double A1, double A2);

/// <summary>One band of a model. Its features are the mean squares of Filters * Whitener * (band-passed microvolts).</summary>
/// <param name="Whitener">Rank x channels, in 1/uV. It turns the calibration's reference covariance into the identity.</param>
/// <param name="Filters">Features x rank: one filter a row, in the whitened space.</param>
/// <param name="Weights">One a feature.</param>
internal sealed record BandDesign(
    double LowHz,
    double HighHz,
    BandPassSection First,
    BandPassSection Second,
    Matrix<double> Whitener,
    Matrix<double> Filters,
    double[] Weights);

/// <summary>A trained model in floating point: all that the quantiser needs to make its image.</summary>
internal sealed record ModelDesign
{
    /// <summary>The format of the image, and so the runtime. A model that is adapted keeps it.</summary>
    public int Version { get; init; } = ModelFormat.NewestVersion;

    public required string Method { get; init; }

    public required Schedule Schedule { get; init; }

    public required IReadOnlyList<string> Channels { get; init; }

    /// <summary>Two names. A positive score means the second.</summary>
    public required IReadOnlyList<string> ClassNames { get; init; }

    /// <summary>The event code of each class in the calibration.</summary>
    public required IReadOnlyList<string> ClassCodes { get; init; }

    /// <summary>Seconds after the cue.</summary>
    public required (double Start, double End) Interval { get; init; }

    public required IReadOnlyList<BandDesign> Bands { get; init; }

    /// <summary>Whether a feature is the natural logarithm of a window's mean square, or the mean square itself.</summary>
    public required bool LogFeatures { get; init; }

    public required double Bias { get; init; }

    /// <summary>The mean score over every window of the calibration, rests included. Bias adaptation holds it there.</summary>
    public required double ScoreMean { get; init; }

    /// <summary>The standard deviation of those scores.</summary>
    public required double ScoreSpread { get; init; }

    /// <summary>How far one-sided use moves that mean, in standard deviations.</summary>
    public double ScoreReach { get; init; }

    /// <summary>Task against rest. Without it the class score alone gives commands.</summary>
    public TaskReadout? Task { get; init; }

    /// <summary>Without it the model gives scores and no commands.</summary>
    public CommandDesign? Commands { get; init; }
}
