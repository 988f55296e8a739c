using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using static EdgeBci.Training.Tests.Numerics.Numbers;

namespace EdgeBci.Training.Tests.Methods;

public sealed class CspTests
{
    private readonly Head _head = Head.Rotated(6, 1);

    [Fact]
    public void Alpha_sorting_takes_the_strongest_sources_and_the_eigenvalue_rule_one_from_each_end()
    {
        double[][] powers = [[4, 1], [3, 1], [1, 1.5], [1, 1], [1, 1], [1, 1]];
        var set = _head.Session(60, 300, (source, label, _) => powers[source][label]);

        Assert.Equal([0, 1], Sources(set, "csp filters=2 cap=off select=alpha"));
        Assert.Equal([0, 2], Sources(set, "csp filters=2 cap=off select=eigenvalue"));
    }

    [Fact]
    public void The_median_rule_passes_over_a_filter_that_one_trial_made()
    {
        var set = _head.Session(40, 200, (source, label, trial) => (source, label, trial) switch
        {
            (0, 0, _) => 2,
            (3, _, 7) => 500,
            _ => 1,
        });

        Assert.Equal([3], Sources(set, "csp filters=1 cap=off select=alpha"));
        Assert.Equal([0], Sources(set, "csp filters=1 cap=off select=median"));
    }

    [Fact]
    public void The_cap_keeps_one_loud_trial_from_owning_the_filter()
    {
        var clean = _head.Session(40, 200, (source, label, _) => source == 0 && label == 0 ? 2 : 1);
        var loud = Dense.Congruence(clean.Whitener * _head.Mixing.Column(3).ToColumnMatrix(), Dense.Identity(1) * 500);
        var spoilt = clean.Trials[1] with { Covariance = clean.Trials[1].Covariance + loud };
        var set = clean with { Trials = [.. clean.Trials, spoilt] };

        Assert.Equal([3], Sources(set, "csp filters=1 cap=off"));
        Assert.Equal([0], Sources(set, "csp filters=1"));
    }

    [Fact]
    public void Swapping_the_classes_leaves_the_filters_as_they_were()
    {
        var set = _head.Session(30, 100, Head.Imagery(2));
        var swapped = set with { Trials = [.. set.Trials.Select(trial => trial with { Label = 1 - trial.Label })] };

        AssertNear(set.Fit("csp").Filters, swapped.Fit("csp").Filters);
    }

    [Fact]
    public void Tangent_filters_find_the_sources_and_weigh_them_by_their_class()
    {
        var set = _head.Session(60, 300, (source, label, _) => source == label ? 4 - (2 * source) : 1);

        Assert.Equal([0, 1], Sources(set, "tangent filters=2"));
        Assert.Equal([-1, 1], set.Fit("tangent filters=2").Weights.Select(weight => Math.Sign(weight)));
    }

    // The source that each filter recovers, or -1 for a mixture.
    private int[] Sources(TrialSet set, string call) => [.. set.SensorFilters(call).EnumerateRows().Select(filter =>
        Enumerable.Range(0, 6).FirstOrDefault(source => Degrees(filter.ToRowMatrix(), _head.FilterFor(source)) < 20, -1))];
}
