using EdgeBci.Training.Methods;

namespace EdgeBci.Training.Tests.Methods;

public sealed class SearchTests
{
    private static readonly TrialSet Set = Head.Rotated(5, 1).Session(20, 30, Head.Imagery(1.4));

    [Fact]
    public void Folds_hold_out_each_trial_once_in_contiguous_stretches_and_never_train_on_it()
    {
        var folds = Fold.Contiguous(Set);

        Assert.Equal(5, folds.Count);
        Assert.Equal(Set.Trials.Select(t => t.Covariance), folds.SelectMany(fold => fold.HeldOut.Select(t => t.Covariance)));
        Assert.All(folds, fold => Assert.Equal(
            Set.Trials.Where(trial => !fold.HeldOut.Contains((trial.Label, trial.Covariance))), fold.Training.Trials));
    }

    [Fact]
    public void Classes_recorded_one_after_the_other_are_both_in_every_fold()
    {
        var blocked = Set with { Trials = [.. Set.Trials.OrderBy(trial => trial.Label)] };

        Assert.All(Fold.Contiguous(blocked), fold => Assert.Equal([0, 0, 1, 1], fold.HeldOut.Select(trial => trial.Label)));
    }

    [Fact]
    public void A_person_who_stands_in_for_the_wearer_is_not_among_their_own_others()
    {
        OtherPerson[] people = [.. Enumerable.Range(0, 3).Select(_ => new OtherPerson(Set, Set))];

        var folds = Fold.AcrossSessionsOfOthers(Set with { Others = people });

        Assert.Equal(3, folds.Count);
        Assert.All(folds, (fold, i) => Assert.DoesNotContain(fold.Training.Others, other => ReferenceEquals(other, people[i])));
        Assert.All(folds, fold => Assert.Equal(2, fold.Training.Others.Count));
    }

    [Fact]
    public void Each_searched_parameter_has_a_curve_whose_least_error_is_at_the_chosen_value()
    {
        var fit = Set.Fit("scsp", out var chosen);

        Assert.Equal([("lambda", 12), ("chunk", 3)], fit.Curves.Select(curve => (curve.Parameter, curve.Points.Count)));
        Assert.All(fit.Curves, curve => Assert.Equal(
            curve.Points.Min(point => point.Error), curve.Points.Single(point => point.Value == chosen[curve.Parameter]).Error));
    }

    [Fact]
    public void Given_values_are_kept_and_a_list_is_searched()
    {
        var fit = Set.Fit("TRCSP Lambda=2^-3 filters=1;2;9;16", out var chosen);

        Assert.Equal("0.125", chosen["lambda"]);
        Assert.Equal(["1", "2", "5"], Assert.Single(fit.Curves).Points.Select(point => point.Value));
    }

    [Theory]
    [InlineData("cps", "There is no method 'cps'. Choose from auto, csp, shrink-csp")]
    [InlineData("csp lambda=1", "Method csp has no hyper-parameter 'lambda'. It has filters, select, cap.")]
    [InlineData("csp filters=0", "Give a whole number from 1 to 16.")]
    [InlineData("csp filters=2.5", "Give a whole number from 1 to 16.")]
    [InlineData("csp filters=", "Give a whole number from 1 to 16.")]
    [InlineData("csp select=best", "Give alpha or eigenvalue or median.")]
    [InlineData("csp cap=never", "Give a number from 0.01 to 1000 or off.")]
    [InlineData("trcsp lambda=-1", "'-1' is not a value for lambda")]
    [InlineData("trcsp lambda=NaN", "'NaN' is not a value for lambda")]
    [InlineData("trcsp lambda=0,5", "'0,5' is not a value for lambda")]
    [InlineData("icsp", "--disturbance FILE")]
    [InlineData("covcsp", "--others STUDY.json")]
    [InlineData("sscsp", "two sessions")]
    [InlineData("divcsp-ws beta=-0.9 lambda=0.5", "has no solution on these trials with beta=-0.9")]
    public void Bad_input_is_named_with_its_fix(string call, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Set.Fit(call)).Message, StringComparison.Ordinal);

    [Fact]
    public void Smoothing_names_the_channels_whose_position_is_unknown()
    {
        var set = Set with { Channels = ["C3", "EXG1", "Cz", "C4", "EXG2"] };

        Assert.Contains("EXG1, EXG2", Assert.Throws<InputException>(() => set.Fit("srcsp")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void One_class_alone_is_refused()
    {
        var set = Set with { Trials = [.. Set.Trials.Where(trial => trial.Label == 1)] };

        Assert.Contains("both classes", Assert.Throws<InputException>(() => set.Fit("csp")).Message, StringComparison.Ordinal);
    }
}
