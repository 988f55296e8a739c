using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Methods.Penalties;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Tests.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Methods;

/// <summary>Methods that claim to help when the signal changes. Section numbers are those of Samek 2014.</summary>
public sealed class StationarityTests
{
    [Fact]
    public void Invariant_csp_holds_its_accuracy_as_occipital_alpha_grows_while_csp_degrades()
    {
        double[] factors = [0, 0.5, 1, 2];
        var (invariant, plain) = (new double[4], new double[4]);
        for (int seed = 1; seed <= 5; seed++)
        {
            // Source 5 is the alpha rhythm. It is absent from the calibration, and overlaps both motor sources on the scalp.
            var random = new Random(seed);
            var brain = random.Rotation(5);
            var head = new Head(brain.Append(brain * Dense.Wrap(5, [0.5, 0.1, 0.6, 0.5, 0.4])), random);
            SourcePower WithAlpha(double factor) => (source, label, trial) =>
                source == 5 ? 16 * factor * factor * 2 * random.NextDouble() : Head.Imagery(2.5)(source, label, trial);
            var eyesClosed = head.Session(1, 2000, WithAlpha(3)).Trials[0].SensorCovariance;
            var set = head.Session(60, 150, WithAlpha(0)) with { Disturbance = eyesClosed };
            var (icsp, csp) = (set.Fit("icsp xi=0.5"), set.Fit("csp"));
            for (int i = 0; i < factors.Length; i++)
            {
                var test = head.Session(100, 150, WithAlpha(factors[i]));
                invariant[i] += set.Accuracy(icsp, test) / 5;
                plain[i] += set.Accuracy(csp, test) / 5;
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"icsp {string.Join(' ', invariant)}; csp {string.Join(' ', plain)}");
        Assert.All(invariant, accuracy => Assert.InRange(accuracy, 0.95, 1));
        Assert.InRange(plain[0], 0.95, 1);
        Assert.InRange(plain[3], 0, 0.75);
    }

    [Fact]
    public void The_stationary_penalty_is_largest_on_the_changing_source_of_section_4_4_1()
    {
        var random = new Random(1);
        var sources = random.Rotation(10);
        var head = new Head(sources.Append(Dense.Identity(10) * 2), random);
        var set = head.Session(100, 500, (source, _, _) => source == 0 ? Math.Abs(Normal.Sample(random, 1, 2)) : 1);

        var penalty = StationaryCsp.Instability([.. set.Trials.Select(trial => trial.SensorCovariance)], 1);

        double[] bySource = Dense.Variances(sources.Transpose(), [penalty])[0];
        Assert.InRange(bySource[0] / bySource[1..].Max(), 1.5, 10);
    }

    [Theory]
    [InlineData("scsp")]
    [InlineData("ssa-csp")]
    [InlineData("divcsp-ws")]
    [InlineData("divcsp-ws beta=negative")]
    public void A_stationary_method_beats_csp_when_an_erratic_source_happened_to_follow_the_class(string method) =>
        Fitting.AssertBeats($"{method} filters=1", "csp filters=1", by: 0.2, seed =>
        {
            var (head, random) = (Head.Rotated(6, seed), new Random(seed));
            SourcePower Power(bool followsClass) => (source, label, _) => source switch
            {
                0 => label == 0 ? 1.7 : 1,
                1 => random.NextDouble() < (followsClass && label == 1 ? 0.6 : 0.1) ? 4 : 0.3,
                _ => 1,
            };
            return (head.Session(60, 200, Power(true)), head.Session(100, 200, Power(false)));
        });

    [Fact]
    public void On_section_4_3_stationary_csp_fails_and_the_divergence_penalty_succeeds()
    {
        static Trial Of(int label, double[] elements) => new(label, Dense.Wrap(2, elements), new(Dense.Wrap(2, elements)), null);
        Trial[] trials =
            [Of(0, [0.9, 0.05, 0.05, 0.1]), Of(1, [0.1, 0, 0, 0.9]), Of(0, [0.9, 0.25, 0.25, 0.1]), Of(1, [0.1, 0, 0, 0.9])];
        var set = new TrialSet(["C3", "C4"], Dense.Identity(2), trials, 100);

        // How far the log-variances move between the two trials of class 0: zero only if one of a filter's weights is zero.
        double[] Wobble(string call)
        {
            double[][] variances = Dense.Variances(set.Fit(call).Filters, [trials[0].Covariance, trials[2].Covariance]);
            return [.. variances[0].Zip(variances[1], (before, after) => Math.Abs(Math.Log(before / after)))];
        }

        // The penalty is a mere ridge, and turns the steadier of CSP's two filters away from [1 0].
        Numbers.AssertNear(Dense.Identity(2) * 0.1, StationaryCsp.Instability([trials[0].Covariance, trials[2].Covariance], 1));
        Numbers.AssertNear(set.Fit("trcsp lambda=1").Filters, set.Fit("scsp chunk=1 lambda=1").Filters);
        Assert.True(Wobble("scsp chunk=1 lambda=1").Min() > 4 * Wobble("csp").Min());
        Assert.InRange(Wobble("csp")[0], 0.5, 5);
        Assert.InRange(Wobble("divcsp-ws beta=0 lambda=0.99")[0], 0, 0.01);
        Assert.InRange(Wobble("divcsp-ws beta=0 lambda=1")[0], 0, 0.001);
    }

    [Fact]
    public void Chunks_hide_changes_faster_than_themselves_and_the_remainder_joins_the_last()
    {
        Matrix<double>[] trials = [.. new[] { 0.9, 1.1, 0.9, 1.1, 4 }.Select(power => Dense.Wrap(1, [power]))];

        Assert.Equal(0.1, StationaryCsp.Instability(trials[..4], 1)[0, 0], 1e-12);
        Assert.Equal(0, StationaryCsp.Instability(trials[..4], 2)[0, 0], 1e-12);
        Numbers.AssertNear([1, 2], [.. CappedTrials.Chunks(trials, 2).Select(chunk => chunk[0, 0])]);
    }

    // After section 5.4.1: everyone has their own motor sources, and the same source grows in everyone's second session.
    [Theory]
    [InlineData("sscsp")]
    [InlineData("divcsp-bs beta=0")]
    public void Other_peoples_sessions_teach_a_method_to_avoid_a_common_shift(string method) =>
        Fitting.AssertBeats(method, "csp", by: 0.15, seed =>
        {
            var random = new Random(seed);
            var shared = random.Rotation(8).SubMatrix(0, 8, 0, 1);
            OtherPerson Person(int trials)
            {
                var head = new Head(random.Rotation(8).Append(shared), random);
                TrialSet Session(double shift) =>
                    head.Session(trials, 100, (s, l, t) => s == 8 ? shift : Head.Imagery(2)(s, l, t));
                return new(Session(0.1), Session(30));
            }

            var wearer = Person(60);
            return (wearer.First with { Others = [Person(30), Person(30), Person(30)] }, wearer.Second);
        });

    [Fact]
    public void Resembling_other_people_keeps_divcsp_off_a_source_that_only_this_calibration_has() =>
        Fitting.AssertBeats("divcsp-as lambda=0.5 beta=0 filters=2", "csp filters=2", by: 0.2, seed =>
        {
            var head = Head.Rotated(6, seed);
            var usual = Head.Imagery(2);
            var set = head.Session(40, 100, (source, label, trial) => source == 4 + label ? 3 : usual(source, label, trial));
            OtherPerson[] others = [new(head.Session(30, 100, usual), null), new(head.Session(30, 100, usual), null)];
            return (set with { Others = others }, head.Session(100, 100, usual));
        });
}
