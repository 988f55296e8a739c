using EdgeBci.Electrodes;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>Methods that claim to help where there are few trials for the number of channels.</summary>
public sealed class SmallSampleTests
{
    [Theory]
    [InlineData("shrink-csp")]
    [InlineData("trcsp")]
    [InlineData("srcsp")]
    public void A_prior_on_the_filters_beats_csp_on_broad_sources_in_sensor_noise(string method) =>
        Fitting.AssertBeats(method, "csp", by: 0.1, seed =>
        {
            static Vector<double> Under(string centre) => Vector<double>.Build.DenseOfEnumerable(Head.Names
                .Select(name => Montage.Find(name).Value.AngleTo(Montage.Find(centre).Value))
                .Select(angle => Math.Exp(-4 * angle * angle)));
            var sources = Matrix<double>.Build.DenseOfColumnVectors(Under("C3"), Under("C4"));
            var head = new Head(sources.Append(Dense.Identity(21)), new Random(seed));
            return (head.Session(10, 8, Head.Imagery(4)), head.Session(200, 30, Head.Imagery(4)));
        });

    [Theory]
    [InlineData("covcsp")]
    [InlineData("klcovcsp")]
    [InlineData("divcsp-ms beta=0")]
    public void Borrowing_from_similar_people_beats_csp(string method) => Fitting.AssertBeats(method, "csp", by: 0.1, seed =>
    {
        var head = Head.Rotated(14, seed);
        OtherPerson[] others =
            [.. Enumerable.Range(0, 3).Select(_ => new OtherPerson(head.Session(40, 40, Head.Imagery(2)), null))];
        return (head.Session(12, 12, Head.Imagery(2)) with { Others = others }, head.Session(200, 40, Head.Imagery(2)));
    });

    [Fact]
    public void Weighing_people_by_likeness_resists_those_who_differ() =>
        Fitting.AssertBeats("klcovcsp lambda=1 filters=2", "covcsp lambda=1 filters=2", by: 0.1, seed =>
        {
            var head = Head.Rotated(8, seed);
            var unlike = new OtherPerson(head.Session(30, 60, (source, label, _) => source == 4 + label ? 9 : 1), null);
            var like = new OtherPerson(head.Session(30, 60, Head.Imagery(2)), null);
            var set = head.Session(20, 60, Head.Imagery(2)) with { Others = [unlike, like] };
            return (set, head.Session(100, 60, Head.Imagery(2)));
        });

    [Theory]
    [InlineData("subspace")]
    [InlineData("deflation")]
    public void Subject_independent_filters_owe_nothing_to_the_wearers_labels(string algorithm)
    {
        var head = Head.Rotated(6, 1);
        var set = head.Session(20, 60, (source, label, _) => source == 4 + label ? 3 : 1) with
        {
            Others = [new(head.Session(40, 200, Head.Imagery(3)), null), new(head.Session(40, 200, Head.Imagery(2)), null)],
        };
        var shuffled = set with { Trials = [.. set.Trials.Select((trial, i) => trial with { Label = i / 10 })] };
        string call = $"divcsp-ms lambda=1 beta=0.5 filters=2 algorithm={algorithm}";

        Numbers.AssertNear(set.Fit(call).Filters, shuffled.Fit(call).Filters, 1e-6);
        Assert.InRange(Numbers.Degrees(set.SensorFilters(call), head.FilterFor(0).Stack(head.FilterFor(1))), 0, 10);
    }
}
