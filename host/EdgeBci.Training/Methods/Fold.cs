using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods;

/// <summary>Trials to fit on, and trials to judge the fit by. Both are in the recentred space of the first.</summary>
internal sealed record Fold(TrialSet Training, IReadOnlyList<(int Label, Matrix<double> Covariance)> HeldOut)
{
    private const int OwnFolds = 5;

    // Bounds the search's time, however large the study of other people is.
    private const int MostPeople = 8;

    /// <summary>Five stretches of contiguous trials. A stretch that holds all of one class cannot be left out.</summary>
    public static IReadOnlyList<Fold> Contiguous(TrialSet set)
    {
        // Where the classes were recorded one after the other, a stretch of each is held out instead.
        int count = set.Trials.Count;
        int changes = Enumerable.Range(1, count - 1).Count(i => set.Trials[i].Label != set.Trials[i - 1].Label);
        int[] fold = new int[count];
        foreach (int[] run in Enumerable.Range(0, count)
            .GroupBy(i => changes < OwnFolds ? set.Trials[i].Label : 0, (_, places) => places.ToArray()))
        {
            for (int i = 0; i < run.Length; i++)
            {
                fold[run[i]] = i * OwnFolds / run.Length;
            }
        }

        return [.. Enumerable.Range(0, OwnFolds)
            .Select(left => new Fold(
                set with { Trials = [.. set.Trials.Where((_, i) => fold[i] != left)] },
                [.. set.Trials.Where((_, i) => fold[i] == left).Select(trial => (trial.Label, trial.Covariance))]))
            .Where(split => split.HeldOut.Count > 0 && split.Training.HasBothClasses)];
    }

    /// <summary>
    /// Each other person in turn as the wearer: fitted on their first session with the rest as others, and judged on their
    /// second with no adaptation (Samek 2014, 5.3). Empty with fewer than two such people.
    /// </summary>
    public static IReadOnlyList<Fold> AcrossSessionsOfOthers(TrialSet set)
    {
        OtherPerson[] people = [.. set.Others.Where(other => other.HasTwoSessions)];
        int count = people.Length < 2 ? 0 : Math.Min(people.Length, MostPeople);
        return [.. Enumerable.Range(0, count).Select(i => people[i * people.Length / count]).Select(person => new Fold(
            person.First with { Others = [.. people.Where(other => !ReferenceEquals(other, person))] },
            [.. person.Second!.Trials.Select(t => (t.Label, Dense.Congruence(person.First.Whitener, t.SensorCovariance)))]))];
    }

    /// <summary>Each held-out trial's score in training standard deviations, positive where it is right.</summary>
    public double[] Margins(SpatialFit fit)
    {
        double[][] features = Features(fit, Training.Trials.Select(trial => trial.Covariance));
        int[] labels = [.. Training.Trials.Select(trial => trial.Label)];
        var classifier = (fit.Weights, fit.Bias) switch
        {
            (null, _) => Lda.Fit(features, labels),
            ({ } weights, null) => Lda.Midway(weights, features, labels),
            ({ } weights, { } bias) => new Lda(weights, bias),
        };
        double spread = Math.Sqrt(features.Average(row => Math.Pow(classifier.Score(row), 2))) + double.Epsilon;
        return [.. Features(fit, HeldOut.Select(trial => trial.Covariance))
            .Zip(HeldOut, (row, trial) => ((2 * trial.Label) - 1) * classifier.Score(row) / spread)];
    }

    private static double[][] Features(SpatialFit fit, IEnumerable<Matrix<double>> covariances)
    {
        double[][] variances = Dense.Variances(fit.Filters, covariances);
        return fit.LogFeatures
            ? Array.ConvertAll(variances, row => Array.ConvertAll(row, variance => Math.Log(Math.Max(variance, 1e-6))))
            : variances;
    }
}
