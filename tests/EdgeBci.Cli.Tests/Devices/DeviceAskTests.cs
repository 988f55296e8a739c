using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Models.Files;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>Asks on a whole device, in simulated time.</summary>
public sealed class DeviceAskTests(Format2Models models)
{
    private const int Unreachable = Decision.One - 2;

    private readonly Wearer _wearer = new();

    [Fact]
    public void A_host_gets_what_the_wearer_imagines()
    {
        Bench bench = Settled(models.Two);
        int right = 0, answered = 0;
        for (int i = 0; i < 10; i++)
        {
            _wearer.Imagery = i % 2 == 0 ? Imagery.Left : Imagery.Right;
            AskReport report = Outcome(bench, Ask(bench, 4000));
            answered += report.Outcome == AskEnding.Answered ? 1 : 0;
            right += report.Outcome == AskEnding.Answered && report.Guess == i % 2 ? 1 : 0;
            Assert.InRange(report.Milliseconds, 250, 4300);
            _wearer.Imagery = Imagery.Rest;
            bench.Run(3);
        }

        Assert.InRange(right, 6, 10);
        Assert.InRange(answered - right, 0, 1);
    }

    [Fact]
    public void The_later_ask_interrupts_the_earlier_which_never_gets_its_answer()
    {
        Bench bench = Settled(models.Two);
        int first = Ask(bench, 4000);
        bench.Run(0.3);
        _wearer.Imagery = Imagery.Right;
        int second = Ask(bench, 10_000);
        Report(bench, first, withdraw: true);

        Assert.Equal((AskEnding.Answered, 1), (Outcome(bench, second).Outcome, Outcome(bench, second).Guess));
        Assert.Equal(AskEnding.Interrupted, Report(bench, first).Outcome);
        Assert.Equal(AskEnding.Interrupted, Report(bench, second + 1).Outcome);
        Assert.Equal(AskEnding.Interrupted, Report(bench, second - 16).Outcome);
    }

    [Fact]
    public void An_ask_that_comes_in_the_last_hop_of_another_has_its_own_time()
    {
        Bench bench = Settled(models.Two);
        for (double wait = 0.75; wait < 1.3; wait += 0.02)
        {
            Ask(bench, 1000, Unreachable);
            bench.Run(wait);
            AskReport report = Outcome(bench, Ask(bench, 2000, Unreachable));
            Assert.Equal(AskEnding.Unsure, report.Outcome);
            Assert.InRange(report.Milliseconds, 1700, 2300);
        }
    }

    [Fact]
    public void A_burst_of_asks_leaves_the_last_in_force()
    {
        Bench bench = Settled(models.Two);
        int last = 0;
        for (int i = 0; i < 40; i++)
        {
            last = Ask(bench, i < 39 ? 30_000 : 1000, Unreachable);
            bench.Run(0.004);
        }

        Assert.Equal(AskEnding.Unsure, Outcome(bench, last).Outcome);
        Assert.InRange(Report(bench, last).Milliseconds, 700, 1300);
    }

    [Fact]
    public void An_ask_ends_when_the_frames_stop_and_does_not_return_with_them()
    {
        Bench bench = Settled(models.Two);
        int number = Ask(bench, 60_000, Unreachable);
        bench.Run(0.5);
        bench.Board.DataReadyCut = true;
        Assert.Equal(AskEnding.NoSignal, Outcome(bench, number).Outcome);
        Assert.InRange(Report(bench, number).Milliseconds, 500, 1500);
        Assert.Equal(AskEnding.NoSignal, Outcome(bench, Ask(bench, 60_000)).Outcome);

        bench.Board.DataReadyCut = false;
        bench.Run(8);
        Assert.Equal(AskState.None, bench.Status().Decision.Ask);
    }

    [Fact]
    public void A_push_or_a_withdrawal_ends_an_ask()
    {
        Bench bench = Settled(models.Two);
        Assert.Equal(AskEnding.Interrupted, Report(bench, Ask(bench, 60_000, Unreachable), withdraw: true).Outcome);
        int number = Ask(bench, 60_000, Unreachable);
        Assert.Equal(Refusal.None, bench.Push(Bench.ModelA));
        Assert.Equal(AskEnding.Interrupted, Outcome(bench, number).Outcome);
        Assert.Equal(Refusal.NoAsks, Control(bench, AskValue.Of(4000, 0)));
    }

    [Theory]
    [InlineData(999)]
    [InlineData(60_001)]
    [InlineData(int.MinValue + 4000)]
    public void An_ask_out_of_range_is_refused(int value) => Assert.Equal(Refusal.BadValue, Control(Settled(models.Two), value));

    [Fact]
    public void A_device_boots_into_paced_asks_and_each_of_four_classes_has_its_pin()
    {
        Bench bench = Pacing(models.Four, confidence: Decision.One / 2);
        Imagery[] classes = [.. ModelFile.Read(models.Four).ClassNames.Select(name => Imageries.Find(name).Value)];
        int[] answers = new int[4], right = new int[4];
        List<long> cues = [];
        for (int i = 0; i < 100 && right.Contains(0); i++)
        {
            Decision end = Answer(bench, classes[i % 4], () => cues.Add(bench.Clock.Microseconds));
            Assert.Equal(Enumerable.Range(0, 4).Select(k => k == end.Answer), bench.Pins.Select(pin => pin.IsActive));
            if (end.Answer >= 0)
            {
                answers[end.Answer]++;
                right[end.Answer] += end.Answer == i % 4 ? 1 : 0;
            }
        }

        Assert.Equal(answers, bench.Pins.Select(pin => pin.Activations));
        Assert.DoesNotContain(0, right);
        Assert.InRange(cues.Zip(cues.Skip(1), (one, next) => next - one).Min(), 9_000_000, 9_020_000);
    }

    [Fact]
    public void An_answer_of_rest_switches_no_pin()
    {
        Bench bench = Pacing(models.Switch);
        int rest = ModelFile.Read(models.Switch).Model.RestClass;
        int[] answers = [.. Enumerable.Range(0, 10).Select(i => Answer(bench, i % 2 == 0 ? Imagery.Rest : Imagery.Right).Answer)];

        Assert.Superset(new HashSet<int> { 0, 1 }, answers.ToHashSet());
        Assert.Equal((0, answers.Count(1 - rest)), (bench.Pins[rest].Activations, bench.Pins[1 - rest].Activations));
    }

    [Fact]
    public void Only_an_ask_whose_cue_was_sounded_switches_a_pin()
    {
        Bench bench = Pacing(models.Two, armed: false);
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Asks.IsOpen, 20));
        Assert.Equal(0, bench.Buzzer.Activations);
        bench.Greet().Ask(PacketType.Arm, 1);
        _wearer.Imagery = Imagery.Left;
        Assert.Equal(AskEnding.Answered, Outcome(bench, bench.Headset.Asks.Latest).Outcome);
        Assert.Equal(AskEnding.Answered, Outcome(bench, Ask(bench, 20_000)).Outcome);
        Assert.Equal(0, bench.Pins.Sum(pin => pin.Activations));
    }

    [Fact]
    public void A_held_answer_lasts_until_the_next_ask()
    {
        Bench bench = Pacing(models.Two, hold: true);
        Assert.Contains(Enumerable.Range(0, 5), _ => Answer(bench, Imagery.Left).Answer == 0);
        Assert.InRange(bench.RunUntil(() => !bench.AnyPinOn, 20).Value, 2, 9);
        Assert.True(bench.Headset.Asks.IsOpen);
    }

    [Fact]
    public void Paced_asks_keep_the_pins_off_with_a_model_of_format_1()
    {
        var bench = Bench.Controlling();
        Assert.Equal(Refusal.None, bench.Greet().Configure(settings => settings.PacesAsks = true));
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Classifier.Latest is { Command: >= 0 }, 60));
        Assert.Equal(0, bench.Pins.Sum(pin => pin.Activations) + bench.Buzzer.Activations);
    }

    [Fact]
    public void A_longer_dwell_delays_the_first_command()
    {
        double FirstCommand(int dwell)
        {
            var wearer = new Wearer();
            Bench bench = new Bench(StoredModel.Flash(Format2Models.ImageOf(models.Two)), signal: wearer).Greet();
            bench.Configure(settings => (settings.DwellMilliseconds, settings.FalseCommandBudget) = (dwell, 4 * Decision.One));
            bench.Run(20);
            wearer.Imagery = Imagery.Right;
            return bench.RunUntil(() => bench.Headset.Classifier.Latest.Command == 1, 30) ?? 30;
        }

        Assert.InRange(FirstCommand(3000) - FirstCommand(0), 1.5, 30);
    }

    private static Refusal Control(Bench bench, int value) =>
        bench.Ask(PacketType.Control, [(byte)ControlKind.Ask, .. BitConverter.GetBytes(value)]);

    private static int Ask(Bench bench, int milliseconds, int confidence = 0)
    {
        Assert.Equal(Refusal.None, Control(bench, AskValue.Of(milliseconds, confidence)));
        return bench.Answer().Int32();
    }

    private static AskReport Report(Bench bench, int number, bool withdraw = false)
    {
        byte[] request = [.. BitConverter.GetBytes(number), withdraw ? (byte)1 : (byte)0];
        Assert.Equal(Refusal.None, bench.Ask(PacketType.ReadAnswer, request));
        return AskReport.Read(bench.Answer());
    }

    private static AskReport Outcome(Bench bench, int number)
    {
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Asks.Report(number).Outcome != AskEnding.Open, 9));
        return Report(bench, number);
    }

    private Bench Settled(string model)
    {
        var bench = new Bench(StoredModel.Flash(Format2Models.ImageOf(model)), signal: _wearer);
        bench.Run(15);
        return bench.Greet();
    }

    private Bench Pacing(string model, bool armed = true, bool hold = false, int confidence = Decision.One * 4 / 5)
    {
        Bench first = new Bench(StoredModel.Flash(Format2Models.ImageOf(model))).Greet();
        Assert.Equal(Refusal.None, first.Configure(settings =>
        {
            Enumerable.Range(Bench.FirstPin, 4).ToArray().CopyTo(settings.Pins, 0);
            (settings.PinCount, settings.ArmAtBoot, settings.Hold, settings.PacesAsks) = (4, armed, hold, true);
            (settings.AskEveryMilliseconds, settings.AskWithinMilliseconds) = (9000, 6000);
            settings.AskConfidence = confidence;
        }));
        return new Bench(first.Flash, signal: _wearer);
    }

    // The wearer imagines from the cue until the ask ends.
    private Decision Answer(Bench bench, Imagery imagery, Action onCue = null)
    {
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Asks.IsOpen, 20));
        Assert.True(bench.Buzzer.IsActive);
        onCue?.Invoke();
        _wearer.Imagery = imagery;
        Assert.NotNull(bench.RunUntil(() => !bench.Headset.Asks.IsOpen, 7));
        _wearer.Imagery = Imagery.Rest;
        return bench.Headset.Classifier.Latest;
    }
}
