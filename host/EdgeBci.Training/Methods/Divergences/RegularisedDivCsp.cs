using EdgeBci.Training.Methods.Csp;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>Maximises (1 - lambda) times the classes' separation, less lambda times a penalty (Samek 2014, eq. 63).</summary>
internal abstract class RegularisedDivCsp(
    string name, string summary, string algorithm, HyperParameter beta, params HyperParameter[] more)
    : DivergenceMethod(name, summary, algorithm, [Lambda, beta, .. more])
{
    /// <summary>As a value of beta: the most negative one that the data allows.</summary>
    protected const string MostNegative = "negative";

    private const double BetaStep = 0.0005;

    protected static HyperParameter Lambda { get; } =
        HyperParameter.Number("lambda", "the penalty's share of the objective", (0, 1), HyperParameter.Tenths(0, 10));

    protected static HyperParameter Beta { get; } =
        HyperParameter.Number("beta", "how strongly outlying terms are discounted; 0 is KL", (0, 10), 0, 0.5, 1);

    /// <summary>The most negative multiple of 0.0005 at which every term is defined, or 0 if there is none.</summary>
    public static double MostNegativeBeta(IEnumerable<DivergenceTerm> terms)
    {
        int steps = (int)Math.Round(1 / BetaStep) - 1;
        foreach (var term in terms.Where(term => !DivergenceSum.Allows(term, -steps * BetaStep)))
        {
            int allowed = 0;
            while (steps - allowed > 1)
            {
                int middle = (allowed + steps) / 2;
                (allowed, steps) = DivergenceSum.Allows(term, -middle * BetaStep) ? (middle, steps) : (allowed, middle);
            }

            steps = allowed;
        }

        return -steps * BetaStep;
    }

    protected sealed override Func<Settings, DivergenceProblem?> Problem(CappedTrials trials)
    {
        var separation = Separation(trials.Means);
        var penalty = Memo.Of(more, settings => Penalty(trials, settings));
        var leastBeta = Memo.Of(more, settings => MostNegativeBeta([.. separation, .. penalty(settings)]));
        var anchor = Anchor(trials);
        var start = Memo.Of((double lambda) => DivergenceSolver.AlphaSorted(anchor(lambda)));
        return settings =>
        {
            double lambda = settings.Number(Lambda);
            double value = settings.Text(beta) == MostNegative ? leastBeta(settings) : settings.Number(beta);
            DivergenceTerm[] terms =
                [.. DivergenceTerm.Scaled(separation, 1 - lambda), .. DivergenceTerm.Scaled(penalty(settings), -lambda)];
            return value < 0 && value < leastBeta(settings) ? null : new(terms, value, start(lambda));
        };
    }

    /// <summary>The penalty, in the recentred space.</summary>
    protected abstract IReadOnlyList<DivergenceTerm> Penalty(CappedTrials trials, Settings settings);

    /// <summary>For each lambda, the class covariances whose CSP whitens the data and starts the search.</summary>
    protected virtual Func<double, ClassPair> Anchor(CappedTrials trials) => _ => trials.Means;
}
