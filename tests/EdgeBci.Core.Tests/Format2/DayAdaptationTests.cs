using EdgeBci.Core.Format2;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.LinearAlgebra;
using static EdgeBci.Core.Tests.Format2.Rig;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

public sealed class DayAdaptationTests
{
    [Theory]
    [InlineData("gain@0=0.25")]
    [InlineData("gain@20=4")]
    [InlineData("gain:C4@0=0.5")]
    [InlineData("gain:C3@0=2")]
    public void Whitening_undoes_a_change_of_gain(string fault)
    {
        long[] Features(AdaptationMode mode, params string[] faults)
        {
            Runtime runtime = Start(Auto, (ControlKind.Adaptation, (int)mode, 0));
            return [.. Frames(Day, Spoil(250, faults)).Where(runtime.Push)
                .Select(_ => Enumerable.Range(0, Auto.Bands[0].FilterCount).Select(f => runtime.Probe.Feature(0, f)).ToArray())
                .Skip(333).SelectMany(features => features)];
        }

        double Error(AdaptationMode mode) => Features(mode, fault).Zip(Features(mode), (a, b) => Math.Abs(a - b)).Average();

        Assert.InRange(Error(AdaptationMode.On), 0, Error(AdaptationMode.Off) / 3);
    }

    [Fact]
    public void Commands_wait_while_it_catches_up()
    {
        var runtime = Start(Auto, (ControlKind.FalseCommandBudget, Auto.MostBudget, 0));
        (double Time, bool CatchingUp, int Command)[] hops = [.. Frames(Day, Spoil(250, "gain@30=0.25")).Where(runtime.Push)
            .Select(_ => (runtime.Samples / 250.0, runtime.CatchingUp, runtime.Decision.Command))];

        Assert.Contains(hops, hop => hop is { Time: > 30 and < 34, CatchingUp: true });
        Assert.DoesNotContain(hops, hop => hop.CatchingUp && (hop.Command != Decision.NoCommand || hop.Time > 70));
    }

    [Fact]
    public void The_bias_never_moves_by_more_than_five_spreads()
    {
        var design = SampleModel.Design(format: 2);
        Model model = Of(design with { Classes = (design.Score with { Bias = 40 }).AsTwoClasses() });
        var runtime = Runtime.For(model);
        double[] shifts =
            [.. Enumerable.Range(0, 6).SelectMany(_ => Play(runtime, Frames(Day))).Select(row => Value(row.BiasShift))];

        Assert.InRange(shifts.Max() / design.Score.Spread, 3, 5);
        Assert.Equal(5 * design.Score.Spread, Value(runtime.Decision.Score), 0.001);
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(1, true, false)]
    [InlineData(2, false, true)]
    [InlineData(3, true, true)]
    public void Each_mode_learns_its_own_part(int mode, bool bias, bool whitener)
    {
        Runtime runtime = Start(Auto, (ControlKind.Adaptation, mode, 0));
        long before = runtime.Probe.Weight(0, 0, 2);
        Play(runtime, Frames(Day).Take(5000));

        Assert.Equal((bias, whitener), (runtime.Decision.BiasShift != 0, runtime.Probe.Weight(0, 0, 2) != before));
    }

    [Fact]
    public void A_freeze_keeps_what_was_learned_until_it_ends()
    {
        Runtime runtime = Start(Auto, (ControlKind.Freeze, 1, 30), (ControlKind.Freeze, 0, 60));
        (bool Frozen, int Shift, long Weight)[] hops = [.. Frames(Day).Where(runtime.Push)
            .Select(_ => (runtime.Decision.Frozen, runtime.Decision.BiasShift, runtime.Probe.Weight(0, 0, 2)))];

        Assert.Equal(hops[124] with { Frozen = true }, Assert.Single(hops[125..250].Distinct()));
        Assert.NotEqual(0, hops[124].Shift);
        Assert.True(!hops[300].Frozen && hops[300].Shift != hops[124].Shift && hops[300].Weight != hops[124].Weight);
    }

    [Fact]
    public void A_reset_starts_again_from_the_calibration()
    {
        List<DecisionRow> reset = Run([], (ControlKind.Reset, 0, 60));
        List<DecisionRow> late = Run([], (ControlKind.Freeze, 1, 0), (ControlKind.Freeze, 0, 60.24));

        Assert.InRange(Distance(reset.Between(61, 120), late.Between(61, 120)), 0, 0.02);
        Assert.InRange(Distance(reset.Between(61, 70), Run([]).Between(61, 70)), 0.04, 10);
    }

    [Fact]
    public void A_control_for_the_past_or_of_no_kind_is_refused()
    {
        var runtime = Runtime.For(Auto);
        Play(runtime, Frames(Day).Take(10));

        Assert.False(runtime.Apply(ControlKind.Freeze, 1, 9));
        Assert.False(runtime.Apply(0, 1, 10));
        Assert.False(runtime.Apply(ControlKind.Dwell + 1, 1, 10));
    }

    // The stand-in for a calibration has 5 uV on every channel, and no correlations.
    [Theory]
    [InlineData(0.25, 3)]
    [InlineData(1, 3)]
    [InlineData(1, 0)]
    [InlineData(4, 3)]
    public void A_cold_start_learns_the_levels_first_and_in_any_mode(double gain, int mode)
    {
        const int WarmUpHops = 24;
        var design = SampleModel.Design(format: 2);
        var band = design.Bands[0] with { Whitener = Matrix<double>.Build.DenseIdentity(8) / 5 };
        Runtime runtime = Start(Of(design with { Bands = [band], WarmUpHops = WarmUpHops }), (ControlKind.Adaptation, mode, 0));
        (SignalState State, double Feature)[] hops = [.. Frames(Day, Spoil(250, FormattableString.Invariant($"gain@0={gain}")))
            .Where(runtime.Push).Select(_ => (runtime.Decision.State, Q16.Value(runtime.Probe.Feature(0, 0))))];

        Assert.InRange(Array.FindIndex(hops, hop => hop.State == SignalState.Ok), WarmUpHops + 2, WarmUpHops + 16);
        Assert.InRange(hops[60..].Count(hop => hop.State != SignalState.Ok), 0, 10);
        Assert.InRange(hops[60..120].Average(hop => hop.Feature), -0.6, 0.4);
    }

    [Theory]
    [InlineData(4, 0.5)]
    [InlineData(8, 0.999)]
    [InlineData(16, 0.9)]
    [InlineData(20, 1)]
    [InlineData(64, 0.99)]
    public void The_matrix_root_whitens_even_a_singular_correlation(int order, double alike)
    {
        var r = Matrix<double>.Build.Dense(order, order, (i, j) => Math.Pow(alike, Math.Abs(i - j)));
        var root = new MatrixRoot(Kernels.BlockKernels.Default, order);
        root.Of([.. r.ToRowMajorArray().Select(value => (int)(value * Correlations.One))], Format2Layout.RidgeBits);
        var w = Matrix<double>.Build.Dense(
            order, order, (i, j) => Math.ScaleB(root.Inverse[(i * order) + j], -MatrixRoot.InverseBits));
        var identity = Matrix<double>.Build.DenseIdentity(order);

        Assert.InRange(((w * (r + (identity / (1 << Format2Layout.RidgeBits))) * w) - identity).L2Norm(), 0, 0.02);
    }

    private static List<DecisionRow> Run(string[] faults, params (ControlKind, int, double)[] controls) =>
        Play(Start(Auto, controls), Frames(Day, Spoil(250, faults)));
}
