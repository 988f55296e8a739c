using EdgeBci.Models.Design;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Format2.Rig;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

public sealed class SignalHealthTests
{
    private const long C3 = 1 << 2, Cz = 1 << 3, C4 = 1 << 4;

    private static readonly Lazy<List<DecisionRow>> Clean = new(() => With());

    [Fact]
    public void A_clean_day_is_valid_once_it_has_settled()
    {
        List<DecisionRow> rows = Clean.Value;

        Assert.All(rows[..3], row => Assert.Equal(SignalState.Settling, row.State));
        Assert.InRange(rows[3..].Count(row => !row.Valid || row.BadChannels != 0), 0, rows.Count / 100);
    }

    [Theory]
    [InlineData("rail", "railed")]
    [InlineData("flat", "flat")]
    [InlineData("noise", "noisy")]
    [InlineData("lead-off", "lead-off")]
    public void A_bad_electrode_is_named_left_out_and_taken_back(string fault, string name)
    {
        List<DecisionRow> rows = With($"{fault}:C3@30-60");

        Assert.All(rows.Between(32, 60), row => Assert.Equal((C3, name), (row.BadChannels, SignalStates.Name(row.ChannelState))));
        Assert.All(rows.Between(33, 60), row => Assert.True(row.Valid));
        Assert.All(rows.Between(65, 75), row => Assert.True(row.Valid && row.BadChannels == 0));
        Assert.InRange(Distance(rows.Between(90, 120), Clean.Value.Between(90, 120)), 0, 0.15);
    }

    [Fact]
    public void What_a_lost_electrode_carries_reaches_no_score() =>
        Assert.InRange(Distance(With("rail:C3@0").Between(5, 120), With("lead-off:C3@0").Between(5, 120)), 0, 0.001);

    [Fact]
    public void A_bridged_pair_is_named() => Assert.All(
        With("bridge:C3+Cz@30-60").Between(34, 60),
        row => Assert.Equal((C3 | Cz, SignalState.Bridged), (row.BadChannels, row.ChannelState)));

    [Theory]
    [InlineData("spike:C3@30.1", "spike")]
    [InlineData("step:C3@30.1", "spike")]
    [InlineData("step@30.1", "spike")]
    [InlineData("muscle@30.1-31", "muscle")]
    [InlineData("gap@30.1-30.4", "gap")]
    [InlineData("wrong-rate@30.1-31", "wrong-rate")]
    public void A_passing_fault_is_named_and_neither_scored_nor_learned(string fault, string name)
    {
        List<DecisionRow> rows = With(fault);

        Assert.Contains(rows.Between(30.1, 30.6), row => SignalStates.Name(row.State) == name);
        Assert.All(rows.Where(row => !row.Valid), row => Assert.Equal((0, 0), (row.Score, row.Evidence)));
        Assert.DoesNotContain(rows.Between(30.3, 32), row => row.Command != Decision.NoCommand);
        Assert.All(rows.Between(35, 45), row => Assert.True(row.Valid));
        Assert.InRange(Distance(rows.Between(35, 60), Clean.Value.Between(35, 60)), 0, 0.1);
    }

    [Theory]
    [InlineData("too-few-channels", "off@30-60")]
    [InlineData("too-few-channels", "flat@30-60")]
    [InlineData("too-few-channels", "rail:1@30-60", "rail:2@30-60", "rail:3@30-60", "rail:4@30-60", "rail:5@30-60")]
    [InlineData("no-wearer", "no-wearer@30-60=0.5")]
    [InlineData("no-wearer", "no-wearer@30-60=30")]
    [InlineData("no-wearer", "no-wearer-pink@30-60=3")]
    [InlineData("no-wearer", "no-wearer-pink@30-60=30", "mains@30-60=500")]
    [InlineData("mains", "mains@30-60=40000")]
    public void A_lasting_fault_is_named_gives_no_command_and_passes(string name, params string[] faults)
    {
        List<DecisionRow> rows = Eager(faults);

        Assert.All(rows.Between(33, 60), row => Assert.Equal(name, SignalStates.Name(row.State)));
        Assert.DoesNotContain(rows.Between(31, 60), row => row.Command != Decision.NoCommand);
        Assert.Single(rows.Between(33, 60).DistinctBy(row => (row.Drift, row.BiasShift)));
        Assert.All(rows.Between(66, 75), row => Assert.True(row.Valid));
        Assert.Contains(rows.Between(66, 120), row => row.Command != Decision.NoCommand);
    }

    [Theory]
    [InlineData("no-wearer@0=3")]
    [InlineData("no-wearer-pink@0=10")]
    public void With_nobody_wearing_it_from_power_on_no_command_comes(string fault)
    {
        List<DecisionRow> rows = Eager(fault);

        Assert.DoesNotContain(rows, row => row.Command != Decision.NoCommand);
        Assert.All(rows.Between(3, 120), row => Assert.Equal(SignalState.NoWearer, row.State));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Swapped_leads_are_named_until_they_are_put_right(int start)
    {
        List<DecisionRow> rows = Eager($"swap:C3+C4@{start}-70");

        Assert.All(rows.Between(start + 25, 70), row => Assert.Equal(
            (SignalState.Mismatch, C3 | C4, Decision.NoCommand), (row.State, row.BadChannels, row.Command)));
        Assert.All(rows.Between(100, 120), row => Assert.NotEqual(SignalState.Mismatch, row.State));
    }

    [Fact]
    public void A_signal_that_no_exchange_explains_makes_a_calibration_due()
    {
        // Every second electrode is upside down.
        int[][] inverted = [.. Day.Select((channel, c) => channel.Select(count => c % 2 == 0 ? count : -count).ToArray())];

        Assert.All(Decisions(Runtime.For(Auto), Frames(inverted))[200..], decision =>
            Assert.True(decision is { Score: 0, CalibrationDue: true, Drift: >= Decision.One }));
    }

    [Theory]
    [InlineData]
    [InlineData("rail:Cz@20")]
    public void An_average_reference_leaves_a_short_rank_that_scores_adapts_and_shows_a_swap(params string[] faults)
    {
        static int[][] Referenced(int[][] counts) =>
            [.. counts.Select(own => own.Select((count, n) => count - (int)(counts.Sum(other => (long)other[n]) / 8)).ToArray())];
        ModelDesign design = SampleModel.Design(format: 2);
        BandDesign band = design.Bands[0];
        var mixing = band.Mixing.MapIndexed((_, k, value) => value - (band.Mixing.Column(k).Sum() / 8));
        var whitener = new CorrelationRoot(mixing.TransposeAndMultiply(mixing)).ExactWhitener;
        Model model = Of(design with { Bands = [band with { Whitener = whitener, Filters = band.Filters.RemoveColumn(7) }] });
        var runtime = Runtime.For(model);
        List<DecisionRow> rows = Play(runtime, Frames(Referenced(Day), Spoil(250, faults)));

        Assert.Equal(7, whitener.RowCount);
        Assert.InRange(rows.Count(row => row.Valid), 0.95 * rows.Count, rows.Count);
        Assert.InRange(Value((int)rows.Between(60, 120).Average(row => row.Score)), -0.25, 0.25);
        Assert.False(runtime.CatchingUp);
        Assert.All(
            Play(Referenced(Day), Spoil(250, ["swap:C3+C4@0", .. faults]), model).Between(25, 120),
            row => Assert.Equal(SignalState.Mismatch, row.State));
    }

    // At the model's highest budget, where a command comes most easily.
    private static List<DecisionRow> Eager(params string[] faults) =>
        Play(Start(Auto, (ControlKind.FalseCommandBudget, Auto.MostBudget, 0)), Frames(Day, Spoil(250, faults)));
}
