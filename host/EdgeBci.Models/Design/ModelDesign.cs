using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Design;

/// <summary>One section of a band-pass: Gain (1 - z^-2) / (1 + A1 z^-1 + A2 z^-2), at the working rate.</summary>
internal readonly record struct BandPassSection(double Gain, double A1, double A2);

/// <summary>One band of a model. Its features are the mean squares of Filters * Whitener * (band-passed microvolts).</summary>
/// <param name="Whitener">Rank x channels, in 1/uV. It turns the calibration's reference covariance into the identity.</param>
/// <param name="Filters">Features x rank: one filter a row, in the whitened space.</param>
internal sealed record BandDesign(
    double LowHz,
    double HighHz,
    BandPassSection First,
    BandPassSection Second,
    Matrix<double> Whitener,
    Matrix<double> Filters)
{
    /// <summary>Channels x rank: P' (P P')^-1, in the form that keeps its accuracy when the whitener P is square.</summary>
    public Matrix<double> Mixing => Whitener.RowCount == Whitener.ColumnCount
        ? Whitener.Inverse()
        : Whitener.TransposeAndMultiply(Whitener).Solve(Whitener).Transpose();
}

/// <summary>A trained model in floating point: all that the quantiser needs to make its image.</summary>
internal sealed record ModelDesign
{
    /// <summary>The format of the image, and so the runtime. A model that is adapted keeps it.</summary>
    public int Version => Schedule.Format;

    public required string Method { get; init; }

    public required Schedule Schedule { get; init; }

    public required IReadOnlyList<string> Channels { get; init; }

    /// <summary>Two to four names.</summary>
    public required IReadOnlyList<string> ClassNames { get; init; }

    /// <summary>The event code of each class in the calibration.</summary>
    public required IReadOnlyList<string> ClassCodes { get; init; }

    /// <summary>Seconds after the cue.</summary>
    public required (double Start, double End) Interval { get; init; }

    public Provenance Provenance { get; init; } = Provenance.None;

    public required IReadOnlyList<BandDesign> Bands { get; init; }

    /// <summary>Whether a feature is the natural logarithm of a window's mean square, or the mean square itself.</summary>
    public required bool LogFeatures { get; init; }

    /// <summary>One a class, which sum to zero. The highest score is the likeliest class.</summary>
    public required IReadOnlyList<LinearReadout> Classes { get; init; }

    /// <summary>The second class's score less the first's: all there is to a model of two classes.</summary>
    public LinearReadout Score => LinearReadout.Difference(Classes[1], Classes[0]);

    /// <summary>How far one-sided use moves the mean of that score, in its standard deviations.</summary>
    public double ScoreReach { get; init; }

    /// <summary>Positive means a task, negative means rest. Without it the classes' scores alone give commands.</summary>
    public LinearReadout? Task { get; init; }

    /// <summary>For format 1. Without it the model gives scores and no commands.</summary>
    public CommandDesign? Commands { get; init; }

    /// <summary>For format 2. Without it the model gives scores, and no commands or answers.</summary>
    public ControlDesign? Control { get; init; }

    /// <summary>
    /// For a model of format 2 that has had no calibration, the hops from which it learns its first levels and whitener.
    /// </summary>
    public int WarmUpHops { get; init; }

    /// <summary>The false commands a minute that it starts with, or null if it gives no commands.</summary>
    public double? FalsePerMinute => Commands?.FalsePerMinute ?? Control?.FalsePerMinute;

    /// <summary>The part of a read-out's weights that belongs to one band.</summary>
    public double[] WeightsIn(int band, LinearReadout readout) =>
        readout.Weights.AsSpan(Bands.Take(band).Sum(before => before.Filters.RowCount), Bands[band].Filters.RowCount).ToArray();
}
