using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Methods;

/// <summary>Puts every method's result in one form.</summary>
internal static class FitCleanup
{
    /// <summary>
    /// The same classifier with filters of unit length and fixed sign, so that each feature's variance is near 1.
    /// Null if anything in it is not finite.
    /// </summary>
    public static SpatialFit? Apply(SpatialFit? fit)
    {
        if (fit is null)
        {
            return null;
        }

        double[] lengths = fit.Filters.RowNorms(2).ToArray();
        var filters = Symmetric.ScaleRows(fit.Filters, [.. lengths.Select(length => 1 / length)]);
        var (weights, bias) = (fit.Weights, fit.Bias);
        if (weights is not null && fit.LogFeatures)
        {
            bias += weights.Zip(lengths, (weight, length) => 2 * weight * Math.Log(length)).Sum();
        }
        else if (weights is not null)
        {
            weights = [.. weights.Zip(lengths, (weight, length) => weight * length * length)];
        }

        bool finite = filters.IsFinite() && (weights ?? []).All(double.IsFinite) && double.IsFinite(bias ?? 0);
        return finite ? fit with { Filters = Eigen.WithFixedSigns(filters), Weights = weights, Bias = bias } : null;
    }
}
