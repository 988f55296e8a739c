using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>What holds for every method in the catalogue, with its own search.</summary>
public sealed class EveryMethodTests
{
    public static TheoryData<string> Methods => [.. MethodCatalogue.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_classifies_a_later_session(string method)
    {
        var head = Head.Rotated(6, 1);
        var set = Complete(() => head.Session(24, 60, Head.Imagery(3)));

        var fit = set.Fit(method, out var chosen);

        Assert.InRange(set.Accuracy(fit, head.Session(60, 60, Head.Imagery(3))), 0.95, 1);
        Assert.Equal(MethodCatalogue.Find(method).Parameters.Select(p => p.Name).Order(), chosen.Keys.Order());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_chosen_settings_give_the_same_bits_again_on_any_thread(string method)
    {
        var head = Head.Rotated(4, 2);
        var set = Complete(() => head.Session(14, 40, Head.Imagery(1.3)));
        double[] first = set.Fit(method, out var chosen).Filters.Elements();
        string fixedCall = $"{method} {string.Join(' ', chosen.Select(pair => $"{pair.Key}={pair.Value}"))}";

        var again = new[] { method, fixedCall, fixedCall }.AsParallel().Select(call => set.Fit(call).Filters.Elements()).ToList();

        Assert.All(again, filters => Assert.Equal(first, filters));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_unit_of_the_recording_does_not_matter(string method)
    {
        TrialSet InUnits(double scale)
        {
            var head = Head.Rotated(5, 3);
            return Complete(() => Head.Calibrate(head.Record(16, 60, Head.Imagery(2)).Select(t => (t.Label, t.Samples * scale))));
        }

        Numbers.AssertNear(InUnits(1).Fit(method).Filters, InUnits(1024).Fit(method).Filters, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_works_on_one_two_and_three_channels(string method)
    {
        for (int channels = 1; channels <= 3; channels++)
        {
            var head = Head.Rotated(channels, channels);
            AssertUsable(method, Complete(() => head.Session(16, 60, Head.Imagery(4))), leastAccuracy: 0.9);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_works_on_rank_deficient_data_whether_or_not_the_whitener_removed_the_deficit(string method)
    {
        var random = new Random(4);
        var head = new Head(random.Gaussian(6, 3), random);
        TrialSet Unreduced()
        {
            var set = head.Session(16, 60, Head.Imagery(4));
            var embedding = random.Rotation(6).SubMatrix(0, 6, 0, 3);
            Trial Embed(Trial trial) => trial with
            {
                Covariance = Dense.Congruence(embedding, trial.Covariance),
                Samples = () => embedding * trial.Samples(),
            };
            return set with { Whitener = embedding * set.Whitener, Trials = [.. set.Trials.Select(Embed)] };
        }

        AssertUsable(method, Complete(() => head.Session(16, 60, Head.Imagery(4))), leastAccuracy: 0.9);
        AssertUsable(method, Complete(Unreduced), leastAccuracy: 0.9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_gives_finite_filters_for_degenerate_trials(string method)
    {
        var head = Head.Rotated(4, 5);
        var one = head.Record(1, 30, Head.Imagery(1))[0].Samples;
        SourcePower flatAndHuge = (_, _, trial) => trial switch { 2 => 0, 5 => 1e6, _ => 1 };

        AssertUsable(method, Complete(() => head.Session(2, 30, Head.Imagery(2))));
        AssertUsable(method, Complete(() => head.Session(3, 30, Head.Imagery(2))));
        AssertUsable(method, Complete(() => head.Session(8, 2, Head.Imagery(2))));
        AssertUsable(method, Complete(() => head.Session(8, 30, flatAndHuge)));
        AssertUsable(method, Complete(() => Head.Calibrate(Enumerable.Range(0, 6).Select(i => (i % 2, one)))));
    }

    private static TrialSet Complete(Func<TrialSet> session) => session() with
    {
        Disturbance = session().Trials[0].SensorCovariance,
        Others = [new(session(), session()), new(session(), session()), new(session(), null)],
    };

    private static void AssertUsable(string method, TrialSet set, double leastAccuracy = 0)
    {
        var fit = set.Fit(method);

        Assert.True(fit.Filters.IsFinite());
        Assert.Equal(set.Rank, fit.Filters.ColumnCount);
        Assert.InRange(fit.Filters.RowCount, 1, Math.Max(set.Rank, 2));
        Assert.All(fit.TrialWeights ?? [], weight => Assert.InRange(weight, 0, 1));
        Assert.InRange(set.Accuracy(fit, set), leastAccuracy, 1);
    }
}
