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
        var scenes = Enumerable.Range(1, 8).Select(seed => Scene(seed, "C3", "C4")).ToList();
        double Mean(Func<TrialSet, TrialSet> named) =>
            scenes.Average(s => s.Training.Accuracy(named(s.Training).Fit("auto"), s.Test));
        double nameless = Mean(set => set with { Channels = [.. set.Channels.Select(name => $"input {name}x")] });

        Assert.InRange(Mean(set => set with { ClassNames = ["left", "right"] }), nameless + 0.03, 1);
    }

    [Theory]
    [InlineData("C3", "C4", "left", "right")]
    [InlineData("C3", "C4", "a", "b")]
    [InlineData("Cz", "C3", "feet", "hand")]
    [InlineData("FCz", "CPz", "left", "right")]
    public void It_beats_csp_wherever_the_sources_lie_and_whatever_the_classes_are_called(
        string a, string b, params string[] classes) =>
        Fitting.AssertBeats("auto", "csp", by: 0.03, seed =>
            Scene(seed, a, b) is var (training, test) ? (training with { ClassNames = classes }, test) : default);

    [Fact]
    public void The_mirror_swaps_twins_and_leaves_the_rest()
    {
        var mirror = new Mirror(["C3", "Cz", "C4", "F7", "aux"]);

        Assert.Equal([3, 2, 1, 4, 5], mirror.Reflect(Matrix<double>.Build.DenseOfDiagonalArray([1, 2, 3, 4, 5])).Diagonal());
        Assert.False(new Mirror(["C3", "Cz", "F8", "aux"]).HasPairs);
    }

    private static (TrialSet Training, TrialSet Test) Scene(int seed, params string[] centres)
    {
        var sources = Matrix<double>.Build.Dense(Head.Names.Length, 2, (channel, source) =>
            Math.Exp(-4 * Math.Pow(Montage.Find(Head.Names[channel]).Value.AngleTo(Montage.Find(centres[source]).Value), 2)));
        var head = new Head(sources.Append(Dense.Identity(Head.Names.Length)), new Random(seed));
        return (head.Session(16, 60, Head.Imagery(1.6)), head.Session(200, 60, Head.Imagery(1.6)));
    }
}
