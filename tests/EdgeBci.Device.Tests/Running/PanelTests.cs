using EdgeBci.Core;
using EdgeBci.Device.Tests.Endurance;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Running;

public class PanelTests
{
    [Fact]
    public void A_press_arms_and_the_next_disarms_but_a_bounce_or_a_jammed_button_does_nothing()
    {
        var bench = Bench.Controlling(armed: false);
        bench.Button.IsActive = true;
        Press(bench, 0.3);
        Press(bench, 0.015);
        Press(bench, 20);
        Assert.False(bench.Headset.Armed);
        Press(bench, 0.2);
        Assert.True(bench.Headset.Armed);
        Press(bench, 0.2);
        Assert.False(bench.Headset.Armed);
    }

    [Fact]
    public void A_hold_freezes_the_adaptation_and_a_long_hold_resets_it()
    {
        var bench = Bench.Controlling(armed: false);
        bench.Run(30);
        Press(bench, 2.5);
        bench.Run(3);
        Decision latest = bench.Headset.Classifier.Latest;
        (int drift, int shift) = (latest.Drift, latest.BiasShift);
        bench.Run(10);
        Assert.Equal((true, drift, shift), (latest.Frozen, latest.Drift, latest.BiasShift));
        Assert.NotEqual(0, shift);

        Press(bench, 5.5);
        Assert.NotNull(bench.RunUntil(() => !latest.Frozen && latest.Drift == 0, 0.3));
        Assert.False(bench.Headset.Armed);
    }

    [Fact]
    public void The_LED_tells_each_state_by_its_long_and_short_blinks()
    {
        Assert.Equal("--.", Code(new Bench()));
        Assert.Equal("-", Code(Bench.Controlling(armed: false)));

        var bench = Bench.Controlling();
        bench.Run(5);
        Assert.Null(bench.RunUntil(() => !bench.Led.IsActive, 3));
        bench.Board.Scalp.Ohms[2] = double.PositiveInfinity;
        Assert.Equal("-...", Code(bench));
        Array.Fill(bench.Board.Scalp.Ohms, double.PositiveInfinity);
        Assert.Equal(new string('.', (int)SignalState.TooFewChannels), Code(bench));
        bench.Board.DataReadyCut = true;
        Assert.Equal("--....", Code(bench));
    }

    [Fact]
    public void The_LED_tells_that_nobody_wears_the_headset_and_the_buzzer_asks_nobody()
    {
        var signal = new FaultySignal(new Wearer());
        signal.Begin(Fault.Parse("no-wearer@0"));
        Bench bench = new Bench(StoredModel.Flash(SampleModel.Image(format: 2)), signal: signal).Greet();
        bench.Configure(settings => settings.PacesAsks = true);
        bench.Run(4);
        int asks = bench.Headset.Asks.Latest;
        bench.Run(10);

        Assert.Equal(new string('.', (int)SignalState.NoWearer), Code(bench));
        Assert.Equal(asks, bench.Headset.Asks.Latest);
    }

    [Fact]
    public void The_LED_tells_that_the_model_has_no_asks_to_pace()
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Configure(settings => settings.PacesAsks = true);
        Assert.Equal("--......", Code(bench));
    }

    [Fact]
    public void The_buzzer_warns_once_when_an_armed_device_has_lost_control()
    {
        var bench = Bench.Controlling();
        bench.Run(5);
        bench.Board.DataReadyCut = true;
        bench.Run(1);
        int before = bench.Buzzer.Activations;
        bench.Run(20);
        Assert.Equal(4, bench.Buzzer.Activations - before);
    }

    private static void Press(Bench bench, double seconds)
    {
        bench.Run(0.05);
        bench.Button.IsActive = true;
        bench.Run(seconds);
        bench.Button.IsActive = false;
        bench.Run(0.06);
    }

    // Reads the LED as a person would: from one pause to the next.
    private static string Code(Bench bench)
    {
        bench.Run(8);
        string code = "";
        for (int pauses = 0; pauses < 2;)
        {
            pauses += bench.RunUntil(() => bench.Led.IsActive, 2).Value > 0.95 ? 1 : 0;
            double lit = bench.RunUntil(() => !bench.Led.IsActive, 2).Value;
            code += pauses != 1 ? "" : lit > 0.5 ? "-" : ".";
        }

        return code;
    }
}
