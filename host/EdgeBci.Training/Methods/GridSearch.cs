namespace EdgeBci.Training.Methods;

/// <summary>Ranks every combination of a method's hyper-parameters by held-out error. It sees training data only.</summary>
internal sealed class GridSearch
{
    private readonly IReadOnlyList<HyperParameter> _grids;
    private readonly List<Candidate> _candidates;

    // Several combinations may take effect as one candidate.
    private readonly List<(Settings Asked, Candidate Candidate)> _combinations;

    public GridSearch(SpatialMethod method, TrialSet trials, IReadOnlyList<HyperParameter> grids, IProgress<double>? progress)
    {
        _grids = grids;
        var candidateFor = Memo.Of(grids, settings => new Candidate(settings));
        _combinations = [.. Combinations(grids).Select(asked => (asked, candidateFor(method.Effective(asked, trials))))];
        _candidates = [.. _combinations.Select(combination => combination.Candidate).Distinct()];
        var folds = _candidates.Count > 1 ? Folds(method, trials) : [];
        int done = 0;
        foreach (var fold in folds)
        {
            var fitter = method.Prepare(fold.Training);
            foreach (var candidate in _candidates)
            {
                candidate.Judge(fitter, fold);
                progress?.Report(++done / ((folds.Count * _candidates.Count) + 1.0));
            }
        }
    }

    /// <summary>
    /// Least error first. With a few dozen trials errors often tie, and then the wider margin wins. Candidates that broke down
    /// on a fold come last.
    /// </summary>
    public IEnumerable<Settings> BestFirst => _candidates
        .OrderBy(candidate => candidate.Error ?? double.PositiveInfinity)
        .ThenByDescending(candidate => candidate.Margin)
        .Select(candidate => candidate.Settings);

    public IReadOnlyList<SearchCurve> CurvesThrough(Settings chosen) =>
        [.. _grids.Select(parameter => Curve(parameter, chosen)).Where(curve => curve.Points.Count > 1)];

    private static IEnumerable<Settings> Combinations(IReadOnlyList<HyperParameter> grids) => grids.Aggregate(
        (IEnumerable<Settings>)[Settings.None],
        (partial, parameter) => partial.SelectMany(settings => parameter.Grid.Select(value => settings.With(parameter, value))));

    private static IReadOnlyList<Fold> Folds(SpatialMethod method, TrialSet trials) =>
        method.Needs == MethodNeeds.OthersWithTwoSessions && Fold.AcrossSessionsOfOthers(trials) is { Count: > 0 } people
            ? people
            : Fold.Contiguous(trials);

    private SearchCurve Curve(HyperParameter parameter, Settings chosen)
    {
        HyperParameter[] rest = [.. _grids.Where(other => other != parameter)];
        string held = _combinations.First(combination => combination.Candidate.Settings == chosen).Asked.Key(rest);
        return new(parameter.Name, [.. _combinations
            .Where(combination => combination.Asked.Key(rest) == held && combination.Candidate.Error is not null)
            .Select(combination => (combination.Candidate.Settings.Text(parameter), combination.Candidate.Error!.Value))
            .DistinctBy(point => point.Item1)]);
    }

    private sealed class Candidate(Settings settings)
    {
        private readonly List<double> _margins = [];
        private bool _broke;

        public Settings Settings => settings;

        /// <summary>The share of held-out trials that were wrong. A score of zero is half wrong.</summary>
        public double? Error => _broke || _margins.Count == 0 ? null : _margins.Average(margin => (1 - Math.Sign(margin)) / 2.0);

        // Bounded, so that one wild trial cannot decide, and rounded, so that rounding error cannot.
        public double Margin => Error is null ? 0 : Math.Round(_margins.Average(Math.Tanh), 6);

        public void Judge(Fitter fitter, Fold fold)
        {
            if (!_broke && FitCleanup.Apply(fitter(settings)) is { } fit)
            {
                _margins.AddRange(fold.Margins(fit));
                _broke = _margins.Exists(double.IsNaN);
            }
            else
            {
                _broke = true;
            }
        }
    }
}
