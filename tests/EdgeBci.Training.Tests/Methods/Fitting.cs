using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>Shorthand for fitting a method named as in "trcsp lambda=1 filters=2".</summary>
internal static class Fitting
{
    public static SpatialFit Fit(this TrialSet set, string call) => set.Fit(call, out _);

    public static SpatialFit Fit(this TrialSet set, string call, out IReadOnlyDictionary<string, string> chosen)
    {
        string[] words = call.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var given = words.Skip(1).Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        return MethodCatalogue.Find(words[0]).Fit(set, given, out chosen);
    }

    public static Matrix<double> SensorFilters(this TrialSet set, string call) => set.Fit(call).Filters * set.Whitener;

    /// <summary>The share of another session's trials that come out right, with no adaptation.</summary>
    public static double Accuracy(this TrialSet set, SpatialFit fit, TrialSet test) =>
        new Fold(set, [.. test.Trials.Select(trial => (trial.Label, Dense.Congruence(set.Whitener, trial.SensorCovariance)))])
            .Margins(fit)
            .Average(margin => margin > 0 ? 1.0 : 0);

    /// <summary>Asserts that a method's mean accuracy over some seeded scenes exceeds another's by a given gap.</summary>
    public static void AssertBeats(string call, string baseline, double by, Func<int, (TrialSet Training, TrialSet Test)> scene)
    {
        var scenes = Enumerable.Range(1, 5).Select(scene).ToList();
        double Mean(string method) => scenes.Average(s => s.Training.Accuracy(s.Training.Fit(method), s.Test));
        var (better, worse) = (Mean(call), Mean(baseline));
        string figures = $"{call}: {better:F3}; {baseline}: {worse:F3}";
        TestContext.Current.TestOutputHelper.WriteLine(figures);
        Assert.True(better >= worse + by, figures);
    }
}
