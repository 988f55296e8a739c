using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods;

/// <summary>What a method learned.</summary>
/// <param name="Filters">Features x rank: one filter a row, in the recentred space.</param>
internal sealed record SpatialFit(Matrix<double> Filters)
{
    /// <summary>The method's own weight for each feature. Without them the trainer fits shrinkage LDA.</summary>
    public double[]? Weights { get; init; }

    /// <summary>The method's own bias. Without it the trainer puts the boundary midway between the class means.</summary>
    public double? Bias { get; init; }

    public bool LogFeatures { get; init; } = true;

    /// <summary>How much a robust method trusted each trial, from 0 to 1.</summary>
    public double[]? TrialWeights { get; init; }

    /// <summary>Held-out error against each hyper-parameter that was searched for.</summary>
    public IReadOnlyList<SearchCurve> Curves { get; init; } = [];
}

/// <summary>The error at each value of one hyper-parameter that gave a fit, with the others at their chosen values.</summary>
internal sealed record SearchCurve(string Parameter, IReadOnlyList<(string Value, double Error)> Points);
