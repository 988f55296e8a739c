using EdgeBci.Training.Numerics;

namespace EdgeBci.Training.Methods.Regression;

/// <summary>
/// Logistic regression on the logarithm of each trial's covariance, which is the tangent space at the reference. The score
/// tr(B log C) is close to the sum of b_k ln(v_k' C v_k) over the eigenpairs of B, so those are the weights and the filters.
/// </summary>
internal sealed class TangentFilters() : SpatialMethod("tangent", "Filters from a linear model in the tangent space")
{
    private static readonly HyperParameter Ridge =
        HyperParameter.Number("ridge", "the weight of the penalty on the model's size", (1e-6, 1e6), 1);

    private static readonly HyperParameter Filters = FilterCount.Parameter(8);

    public override IReadOnlyList<HyperParameter> Parameters => [Ridge, Filters];

    public override Fitter Prepare(TrialSet trials)
    {
        double[][] logarithms = [.. trials.Trials.Select(trial => Symmetric.Log(trial.Covariance).Elements())];
        int[] labels = [.. trials.Trials.Select(trial => trial.Label)];
        var model = Memo.Of((double ridge) => Eigen.Of(Dense.Wrap(trials.Rank, Logistic.Fit(logarithms, labels, ridge).Weights)));
        return settings =>
        {
            var kept = model(settings.Number(Ridge)).Strongest(settings.Count(Filters));
            return new SpatialFit(kept.Vectors) { Weights = kept.Values };
        };
    }

    public override Settings Effective(Settings settings, TrialSet trials) => settings.AtMost(Filters, trials.Rank);
}
