using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Batch;

/// <summary>
/// A way to carry a model to a new day from unlabelled signal. It either moves the filters and keeps the classifier, or
/// fits CSP again under a penalty from the new day, and then the classifier too. Equations are those of Li et al. 2014.
/// </summary>
internal sealed record BatchMethod(string Name, string Summary)
{
    public static HyperParameter Mu { get; } =
        HyperParameter.Number("mu", "the weight of the new day's penalty", (0, 1000), HyperParameter.Tenths(1, 10));

    public static IReadOnlyList<BatchMethod> All { get; } =
    [
        new("normalise", "Swap the calibration's whitening for the new day's") { Move = Normalised },
        new("dsa", "Data space adaptation: another name for normalise") { Move = Normalised },
        new("fixed-pattern", "Keep the patterns, and find their filters on the new day")
        {
            Move = shift => shift.WithFixedPatterns().Times(shift.Whitener),
        },
        new("tda-s", "Penalise the squared tensor residual") { Penalty = shift => Squared(Iterated(shift)), UsualMu = 0.8 },
        new("tda-f", "Penalise the flipped tensor residual") { Penalty = shift => Flipped(Iterated(shift)), UsualMu = 0.1 },
        new("direct-s", "As tda-s, with the direct residual") { Penalty = shift => Squared(Direct(shift)), UsualMu = 0.8 },
        new("direct-f", "As tda-f, with the direct residual") { Penalty = shift => Flipped(Direct(shift)), UsualMu = 0.1 },
        new("nvcsp", "Penalise the new day's covariance") { Penalty = shift => Dense.Mean(shift.Trials) },
        new("adaptive-scsp", "Penalise each trial's distance from the calibration") { Penalty = Changes, UsualMu = 0.1 },
    ];

    /// <summary>The new filters, features x channels.</summary>
    public Func<BandShift, Matrix<double>>? Move { get; private init; }

    /// <summary>In sensor space, at any scale.</summary>
    public Func<BandShift, Matrix<double>>? Penalty { get; private init; }

    /// <summary>
    /// Where there are no other people to tune mu on. Without one, mu is the new day's trials over the calibration's.
    /// </summary>
    public double? UsualMu { get; private init; }

    public bool Refits => Penalty is not null;

    /// <summary>Also by the American spelling.</summary>
    public static BatchMethod? TryFind(string name)
    {
        string wanted = name.Trim().ToLowerInvariant().Replace("ize", "ise", StringComparison.Ordinal);
        return All.FirstOrDefault(method => method.Name == wanted);
    }

    /// <exception cref="InputException">No adaptation has that name.</exception>
    public static BatchMethod Find(string name) => TryFind(name) ?? throw new InputException(
        $"There is no batch adaptation '{name}'. Choose from {string.Join(", ", All.Select(method => method.Name))}.");

    /// <summary>Reads mu from hyper-parameters that a user gave.</summary>
    /// <exception cref="InputException">They hold anything else.</exception>
    public double? GivenMu(IReadOnlyDictionary<string, string> given)
    {
        if (given.Keys.FirstOrDefault(key => !Refits || !key.Equals(Mu.Name, StringComparison.OrdinalIgnoreCase)) is { } stray)
        {
            throw new InputException(
                $"Adaptation {Name} has no hyper-parameter '{stray}'. It has {(Refits ? Mu.Name : "none")}.");
        }

        return given.Count == 0 ? null
            : Mu.Parse(given.Values.Single(), Name) is [string mu] ? Settings.None.With(Mu, mu).Number(Mu)
            : throw new InputException($"A new day has no labels to choose among values of {Mu.Name} with. Give one.");
    }

    /// <exception cref="InputException">The method is not defined for so many classes.</exception>
    public void CheckClasses(int classes)
    {
        if (Refits && classes > 2)
        {
            throw new InputException(
                $"Adaptation {Name} fits the CSP of two classes again, and the model has {classes}. "
                + $"Use one of {string.Join(", ", All.Where(method => !method.Refits).Select(method => method.Name))}.");
        }
    }

    /// <summary>Eq. 16 and 17, as a function of mu: filters in the model's whitened space.</summary>
    public Func<double, Matrix<double>> Refitter(BandShift shift, int filters)
    {
        CappedTrials trials = shift.Calibration!;
        var solve = CspSolver.Penalised(trials.Means, trials.CarryOver(Penalty!(shift)));
        return mu => FilterChoice.Pick(solve(mu), FilterChoice.Alpha, filters, trials.Set).NormalizeRows(2);
    }

    private static Matrix<double> Normalised(BandShift shift) => shift.Filters.Times(shift.NewWhitener());

    private static Matrix<double>[] Direct(BandShift shift) => new TensorResidual(shift.Calibration!).Direct(shift.Trials);

    private static Matrix<double>[] Iterated(BandShift shift) =>
        new TensorResidual(shift.Calibration!).Iterated(shift.Trials, shift.Guesses);

    // Eq. 12.
    private static Matrix<double> Squared(Matrix<double>[] residuals) => Dense.Mean([.. residuals.Select(Dense.Scatter)]);

    // Eq. 14 and 15: |U| |D| |U'|, by element.
    private static Matrix<double> Flipped(Matrix<double>[] residuals) => Dense.Mean(
        [.. residuals.Select(Eigen.Of)
            .Select(eigen => (eigen with { Vectors = eigen.Vectors.PointwiseAbs() }).Compose(Math.Abs))]);

    // Eq. 20.
    private static Matrix<double> Changes(BandShift shift)
    {
        Matrix<double> calibration = shift.Calibration!.SensorMeans.Sum / 2;
        return Dense.Mean([.. shift.Trials.Select(trial => Symmetric.Abs(trial - calibration))]);
    }
}
