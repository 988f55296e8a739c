using EdgeBci.Electrodes;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

public sealed class AutoTests
{
    [Fact]
    public void Electrode_positions_help_where_trials_are_few()
    {
        var scenes = Enumerable.Range(1, 8).Select(seed => Scene(seed, 16, "C3", "C4")).ToList();
        double Mean(Func<TrialSet, TrialSet> named) =>
            scenes.Average(s => s.Training.Accuracy(named(s.Training).Fit("auto"), s.Test));
        double nameless = Mean(set => set with { Channels = [.. set.Channels.Select(name => $"input {name}x")] });

        Assert.InRange(Mean(set => set with { ClassNames = ["left", "right"] }), nameless + 0.03, 1);
    }

    [Theory]
    [InlineData("C3", "C4", "left", "right")]
    [InlineData("C3", "C4", "a", "b")]
    [InlineData("Cz", "C3", "feet", "hand")]
    public void It_beats_csp_on_few_trials(string a, string b, params string[] classes) =>
        Fitting.AssertBeats("auto", "csp", by: 0.03, seed => Named(Scene(seed, 16, a, b), classes));

    [Fact]
    public void Enough_trials_overrule_what_the_class_names_suggest()
    {
        (TrialSet training, TrialSet test) = Scene(1, 400, "FCz", "CPz");
        double With(params string[] classes) => training.Accuracy((training with { ClassNames = classes }).Fit("auto"), test);

        Assert.InRange(With("left", "right"), Math.Max(0.8, With("a", "b") - 0.02), 1);
    }

    [Fact]
    public void The_mirror_swaps_twins_and_leaves_the_rest()
    {
        var mirror = new Mirror(["C3", "Cz", "C4", "F7", "aux"]);

        Assert.Equal([3, 2, 1, 4, 5], mirror.Reflect(Matrix<double>.Build.DenseOfDiagonalArray([1, 2, 3, 4, 5])).Diagonal());
        Assert.False(new Mirror(["C3", "Cz", "F8", "aux"]).HasPairs);
    }

    private static (TrialSet, TrialSet) Named((TrialSet Training, TrialSet Test) scene, string[] classes) =>
        (scene.Training with { ClassNames = classes }, scene.Test);

    private static (TrialSet Training, TrialSet Test) Scene(int seed, int trials, params string[] centres)
    {
        var sources = Matrix<double>.Build.Dense(Head.Names.Length, 2, (channel, source) =>
            Math.Exp(-4 * Math.Pow(Montage.Find(Head.Names[channel]).Value.AngleTo(Montage.Find(centres[source]).Value), 2)));
        var head = new Head(sources.Append(Dense.Identity(Head.Names.Length)), new Random(seed));
        return (head.Session(trials, 60, Head.Imagery(1.6)), head.Session(200, 60, Head.Imagery(1.6)));
    }
}
