using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using static EdgeBci.Core.Tests.Format2.Rig;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>The three ways to control: asks, probabilities and commands.</summary>
public sealed class ControlTests
{
    private const int None = Decision.NoCommand, Hop = 60;

    private static readonly ModelDesign Design = SampleModel.Design(format: 2);

    [Theory]
    [InlineData(1000, 20)]
    [InlineData(1000, 20.236)]
    [InlineData(2400, 24)]
    [InlineData(4000, 20.1)]
    [InlineData(60_000, 20)]
    public void A_model_with_no_control_abstains_at_the_last_decision_that_is_in_time(int milliseconds, double at)
    {
        Model model = Of(Design with { Control = Design.Control with { AskGain = 0 } });
        Decision[] asked = Asked(model, AskValue.Of(milliseconds, Fixed16(0.5)), at);

        Assert.All(asked[..^1], decision => Assert.Equal(AskState.Open, decision.Ask));
        Assert.Equal((AskState.Unsure, None, Decision.One / 2), (asked[^1].Ask, asked[^1].Answer, asked[^1].Confidence));
        Assert.InRange(asked[^1].AskFrames, (milliseconds / 4) - Hop + 1, milliseconds / 4);
        Assert.All(asked, decision => Assert.Equal(decision.Sample - (long)(at * 250), decision.AskFrames));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0.6)]
    [InlineData(1, 0.99)]
    public void An_ask_is_answered_as_soon_as_it_is_sure_enough(int side, double confidence)
    {
        Decision[] asked = Asked(Leaning(side), AskValue.Of(8000, Fixed16(confidence)), 20, (ControlKind.Adaptation, 0, 0));
        int wanted = confidence == 0 ? Fixed16(ControlDesign.UsualConfidence) : Fixed16(confidence);

        Assert.Equal(side, asked[^1].Answer);
        Assert.InRange(asked[^1].Confidence, wanted - 1, Decision.One);
        Assert.InRange(asked[^1].AskFrames, OpenAsk.FirstWindowMilliseconds / 4, 2000);
        Assert.All(asked[..^1], decision => Assert.True(decision.Ask == AskState.Open && decision.Confidence < wanted));
    }

    [Fact]
    public void An_ask_ends_silently_when_cancelled_and_starts_again_when_repeated()
    {
        int ask = AskValue.Of(4000, Decision.One - 2);

        Assert.Equal(
            Enumerable.Repeat(AskState.Open, 5),
            Asked(Of(Design), ask, 24, (ControlKind.Ask, AskValue.Cancel, 25.2)).Select(decision => decision.Ask));
        Assert.Equivalent(Asked(Of(Design), ask, 26)[^1], Asked(Of(Design), ask, 24, (ControlKind.Ask, ask, 26))[^1]);
    }

    [Theory]
    [InlineData("off@15")]
    [InlineData("gap@15")]
    [InlineData("no-wearer@18")]
    public void A_bad_signal_gives_no_answer_and_even_probabilities(string fault)
    {
        Runtime runtime = Start(Leaning(1), (ControlKind.Adaptation, 0, 0), (ControlKind.Ask, AskValue.Of(4000, 1000), 20));
        List<Decision> decisions = Decisions(runtime, Frames(Day, Spoil(250, fault)).Take(7500));

        Assert.Equal(AskState.Unsure, decisions.Last(decision => decision.Ask != AskState.None).Ask);
        Assert.InRange(Value(decisions[50].Probabilities[1]), 0.7, 1);
        Assert.Equal(0.5, Value(decisions[^1].Probabilities[1]), 0.001);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Probabilities_sum_to_one_and_move_by_a_quarter_at_most(int classes)
    {
        string[] names = [.. Enumerable.Range(0, classes).Select(k => $"class {k}")];
        var smooth = new SmoothProbability(Of(Design with
        {
            ClassNames = names,
            ClassCodes = names,
            Classes = [.. names.Select(_ => Design.Score)],
            Control = Design.Control with { ProbabilityGain = 64 },
        }));
        var decision = new Decision(8, classes, 2);
        var random = new Random(1);
        double[] last = [.. names.Select(_ => 1.0 / classes)];
        for (int hop = 0; hop < 5000; hop++)
        {
            int favoured = hop < 4950 ? hop / random.Next(1, 30) % classes : 1;
            Array.Fill(decision.Scores, int.MinValue);
            decision.Scores[favoured] = int.MaxValue;
            smooth.Step(decision, hop % 97 != 0);
            double[] now = Array.ConvertAll(decision.Probabilities, Value);

            Assert.Equal(1, now.Sum(), 0.0003);
            Assert.All(now.Zip(last), both => Assert.InRange(both.First, Math.Max(0, both.Second - 0.25), both.Second + 0.25));
            last = now;
        }

        Assert.InRange(last[1], 0.99, 1);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(4, 0)]
    [InlineData(4, 3)]
    public void One_attempt_is_one_command_which_holds_until_it_ends(int classes, int attempted)
    {
        (int Command, int Held)[] hops = Commands(Design.Control, classes, None, (attempted, 16), (None, 20));
        int fired = Array.FindIndex(hops, hop => hop.Command != None);

        Assert.Equal(attempted, Assert.Single(hops, hop => hop.Command != None).Command);
        Assert.InRange(fired, 1, 8);
        Assert.All(hops[fired..16], hop => Assert.Equal(attempted, hop.Held));
        Assert.All(hops[..fired].Concat(hops[22..]), hop => Assert.Equal(None, hop.Held));
    }

    [Fact]
    public void Dwell_delays_a_command_by_its_length_and_drops_a_shorter_attempt()
    {
        int Fired(int dwell, int hops) => Array.FindIndex(
            Commands(Design.Control with { DwellHops = dwell }, 2, None, (1, hops), (None, 20)), hop => hop.Command != None);

        Assert.Equal(Fired(0, 16) + 5, Fired(5, 16));
        Assert.Equal((true, -1), (Fired(0, 6) > 0, Fired(5, 6)));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(30)]
    public void Commands_are_a_refractory_time_apart(int refractory)
    {
        (int, int)[] script = [.. Enumerable.Range(0, 30).Select(attempt => (attempt % 2, 6))];
        int[] fired = [.. Commands(Design.Control with { RefractoryHops = refractory }, 2, None, script)
            .Index().Where(hop => hop.Item.Command != None).Select(hop => hop.Index)];

        Assert.InRange(fired.Zip(fired.Skip(1), (first, second) => second - first).Min(), refractory, refractory + 3);
    }

    [Theory]
    [InlineData(2, 0, 1)]
    [InlineData(2, 1, 0)]
    [InlineData(4, 2, 3)]
    public void Rest_is_never_a_command(int classes, int rest, int other) => Assert.Equal(
        other,
        Assert.Single(Commands(Design.Control, classes, rest, (rest, 12), (other, 12)), hop => hop.Command != None).Command);

    [Fact]
    public void The_budget_and_the_dwell_can_be_set_while_it_runs()
    {
        int Count(params (ControlKind, int, double)[] controls) =>
            Play(Start(Auto, controls), Frames(Day)).Count(row => row.Command != None);
        (ControlKind, int, double) most = (ControlKind.FalseCommandBudget, int.MaxValue, 0);

        Assert.True(Count((ControlKind.FalseCommandBudget, 1, 0)) < Count(most));
        Assert.Equal(0, Count((ControlKind.FalseCommandBudget, 0, 0)));
        Assert.Equal(0, Count(most, (ControlKind.Dwell, int.MaxValue, 0)));
        Assert.Equal(Count(most), Count(most, (ControlKind.Dwell, 9000, 0), (ControlKind.Dwell, int.MinValue, 0)));
    }

    [Theory]
    [InlineData(0.01, 5)]
    [InlineData(0.5, 4)]
    [InlineData(1, 3)]
    [InlineData(8, 1.75)]
    [InlineData(100, 1.5)]
    public void A_threshold_is_linear_in_the_logarithm_of_the_budget(double budget, double threshold) =>
        Assert.Equal(threshold, Value(Format2Image.ToConstants(Design.Control).ThresholdFor(Fixed16(budget))), 0.002);

    private static Format2Model Leaning(int side) =>
        Of(Design with { Classes = (Design.Score with { Bias = side == 0 ? -10 : 10 }).AsTwoClasses() });

    private static Decision[] Asked(Model model, int value, double at, params (ControlKind, int, double)[] others) =>
        [.. Decisions(Start(model, [(ControlKind.Ask, value, at), .. others]), Frames(Day))
            .Where(each => each.Ask != AskState.None)];

    // The detector alone, after a minute of rest. An attempt raises its class's score and the task score.
    private static (int Command, int Held)[] Commands(
        ControlDesign control, int classes, int rest, params (int Attempted, int Hops)[] script)
    {
        const int RestHops = 240;
        var detector = new CommandDetector(Format2Image.ToConstants(control), classes, rest);
        var decision = new Decision(8, classes, 2);
        (int, int)[] hops = [.. script.Prepend((Attempted: None, Hops: RestHops))
            .SelectMany(part => Enumerable.Repeat(part.Attempted, part.Hops)).Select(attempted =>
        {
            for (int k = 0; k < classes; k++)
            {
                decision.Scores[k] = k == attempted ? Decision.One : 0;
            }

            decision.TaskScore = attempted == None ? 0 : Decision.One;
            detector.Step(decision, trusted: true);
            return (decision.Command, decision.Held);
        })];
        return hops[RestHops..];
    }
}
