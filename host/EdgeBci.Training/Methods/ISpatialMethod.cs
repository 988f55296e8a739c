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

/// <summary>A way to find spatial filters. It is a pure function of its input, and safe to call from several threads.</summary>
internal interface ISpatialMethod
{
    string Name { get; }

    /// <summary>
    /// Fits to <paramref name="trials"/>. Hyper-parameters that are not in <paramref name="given"/> are searched for.
    /// </summary>
    /// <param name="chosen">Every hyper-parameter as used, given or found.</param>
    /// <param name="progress">Told the fraction done of a search.</param>
    SpatialFit Fit(
        TrialSet trials,
        IReadOnlyDictionary<string, string> given,
        out IReadOnlyDictionary<string, string> chosen,
        IProgress<double>? progress = null);
}
