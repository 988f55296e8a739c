using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Auto;

/// <summary>
/// The default: heavily shrunk LDA on the logarithm of each trial's covariance, using the symmetry of the head.
/// A left-right contrast changes sign in a mirror, hands against feet does not, and the noise looks alike in both. Shrinking
/// the unlikely half of the contrast is worth nearly twice the trials. Nothing is searched for, since few trials fit noise.
/// </summary>
internal sealed class AutoMethod() : SpatialMethod(MethodName, "The default: tangent-space LDA that uses the head's symmetry")
{
    public const string MethodName = "auto";

    // The least say that a half of the contrast has, however little evidence there is for it.
    private const double LeastWeight = 0.2;

    // Left against right is believed to be alike on both sides only once that part is well clear of the noise.
    private const double UnlikelySuspicion = 1.5;

    private static readonly HyperParameter Ridge = HyperParameter.Number(
        "ridge", "the shrinkage, in units of the noise's total variance over the number of trials", (1e-3, 1e6), 5);

    private static readonly HyperParameter Filters = FilterCount.Parameter(8);

    public override IReadOnlyList<HyperParameter> Parameters => [Ridge, Filters];

    public override Fitter Prepare(TrialSet trials)
    {
        // The whitened space, turned so that its axes are the electrodes even where the rank falls short.
        Matrix<double> turn = Symmetric.InverseSqrt(Dense.Scatter(trials.Whitener), 1e-18).Times(trials.Whitener);
        Matrix<double> toElectrodes = Blur.Of(trials.Channels).Times(turn.Transpose());
        Matrix<double>[] logarithms =
            Tame([.. trials.Trials.Select(trial => Dense.Congruence(toElectrodes, Symmetric.Log(trial.Covariance)))]);
        Matrix<double>[][] classes = [.. Enumerable.Range(0, 2).Select(label =>
            logarithms.Where((_, i) => trials.Trials[i].Label == label).ToArray())];
        Matrix<double>[] means = [.. classes.Select(Dense.Mean)];
        Matrix<double>[] noise = [.. classes.SelectMany((members, label) => members.Select(member => member - means[label]))];
        Matrix<double> contrast = means[1] - means[0];

        var mirror = new Mirror(trials.Channels);
        if (mirror.HasPairs)
        {
            double meanShare = ((1.0 / classes[0].Length) + (1.0 / classes[1].Length)) / Math.Max(1, noise.Length - 2);
            Matrix<double> Doubted(Func<Matrix<double>, Matrix<double>> half, double suspicion)
            {
                double byChance = meanShare * noise.Sum(trial => Energy(half(trial))) / (Energy(half(contrast)) + 1e-300);
                return Math.Min(1 - LeastWeight, suspicion * byChance) * half(contrast);
            }

            bool sides = NamesSides(trials.ClassNames);
            contrast -= Doubted(mirror.Odd, sides ? 0 : 1) + Doubted(mirror.Even, sides ? UnlikelySuspicion : 1);
            noise = [.. noise, .. noise.Select(mirror.Reflect)];
        }

        return settings =>
        {
            Matrix<double> model = Discriminant(contrast, noise, settings.Number(Ridge) / logarithms.Length);
            Eigen kept = Eigen.Of(Dense.Congruence(toElectrodes.Transpose(), model)).Strongest(settings.Count(Filters));
            double largest = Math.Max(Math.Abs(kept.Values[0]), 1e-300);
            return new SpatialFit(kept.Vectors) { Weights = [.. kept.Values.Select(value => value / largest)] };
        };
    }

    public override Settings Effective(Settings settings, TrialSet trials) => settings.AtMost(Filters, trials.Rank);

    private static bool NamesSides(IReadOnlyList<string> classes) =>
        classes.Any(name => name.Contains("left", StringComparison.OrdinalIgnoreCase))
        && classes.Any(name => name.Contains("right", StringComparison.OrdinalIgnoreCase));

    private static double Energy(Matrix<double> matrix) => Dense.Dot(matrix, matrix);

    // Pulls each trial in to at most the median distance from the mean, so that no artefact has more say than a usual trial.
    private static Matrix<double>[] Tame(Matrix<double>[] trials)
    {
        Matrix<double> mean = Dense.Mean(trials);
        double[] distances = [.. trials.Select(trial => Math.Sqrt(Energy(trial - mean)))];
        double median = MathNet.Numerics.Statistics.Statistics.Median(distances);
        return [.. trials.Zip(distances, (trial, distance) =>
            distance > median ? Dense.WeightedSum((median / distance, trial), (1 - (median / distance), mean)) : trial)];
    }

    // (Z'Z + lambda I)^-1 contrast, up to a factor.
    private static Matrix<double> Discriminant(Matrix<double> contrast, Matrix<double>[] noise, double ridge) =>
        RidgeSystem.Solve(noise, (ridge * noise.Sum(Energy)) + 1e-12, contrast);
}
