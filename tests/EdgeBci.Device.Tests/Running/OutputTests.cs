using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Tests.Running;

public class OutputTests
{
    [Fact]
    public void Each_command_gives_one_pulse_on_its_own_pin_and_a_beep()
    {
        var bench = Bench.Controlling();
        int[] commands = [0, 0];
        while (commands.Min() < 2)
        {
            Assert.NotNull(bench.RunUntil(() => bench.AnyPinOn, 300));
            int command = bench.Headset.Classifier.Latest.Command;
            commands[command]++;
            Assert.Equal([command == 0, command == 1], bench.Pins.Select(pin => pin.IsActive));
            Assert.InRange(bench.RunUntil(() => !bench.AnyPinOn, 1).Value, 0.2, 0.215);
        }

        Assert.Equal(commands, bench.Pins.Select(pin => pin.Activations));
        Assert.Equal(commands.Sum(), bench.Buzzer.Activations);
    }

    [Fact]
    public void A_held_pin_follows_the_held_command()
    {
        var bench = Bench.Controlling(hold: true);
        Assert.Null(bench.RunUntil(() => bench.Headset.Classifier.Latest is { } d
            && (d.Held == 0, d.Held == 1) != (bench.Pins[0].IsActive, bench.Pins[1].IsActive), 60));
        Assert.NotEqual(0, bench.Pins.Sum(pin => pin.Activations));
    }

    [Fact]
    public void Pins_stay_off_until_armed_and_a_command_from_before_does_not_count()
    {
        Bench bench = Bench.Controlling(hold: true, armed: false).Greet();
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Classifier.Latest is { Command: >= 0 }, 9));
        bench.Ask(PacketType.Arm, 1);
        bench.Run(0.6);
        Assert.Equal(0, bench.Pins.Sum(pin => pin.Activations));
        Assert.NotNull(bench.RunUntil(() => bench.AnyPinOn, 60));
        bench.Greet().Ask(PacketType.Arm, 0);
        Assert.False(bench.AnyPinOn);
    }

    [Theory]
    [InlineData("electrodes off")]
    [InlineData("no DRDY")]
    [InlineData("dead bus")]
    public void The_longest_pulse_ends_within_half_a_second_of_a_fault_and_control_returns_after_it(string fault)
    {
        for (int phase = 0; phase < 5; phase++)
        {
            Bench bench = Bench.Controlling().Greet();
            bench.Configure(settings => settings.PulseMilliseconds = DeviceSettings.MaxPulseMilliseconds);
            bench.RunUntil(() => bench.AnyPinOn, 60);
            bench.Run(phase * 0.055);
            Assert.True(bench.AnyPinOn);

            Break(bench, fault, true);
            Assert.NotNull(bench.RunUntil(() => !bench.AnyPinOn, 0.5));
            Assert.Null(bench.RunUntil(() => bench.AnyPinOn, 10));
            Break(bench, fault, false);
            Assert.NotNull(bench.RunUntil(
                () => bench.Headset is { State: DeviceState.Running, Classifier.Latest.State: SignalState.Ok }, 6));
        }
    }

    [Fact]
    public void With_no_DRDY_the_status_says_why()
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Run(2);
        bench.Board.DataReadyCut = true;
        bench.Run(0.51);
        StatusMessage status = bench.Status();
        Assert.Equal((DeviceState.NoData, (int)AmplifierFault.NoData), (status.State, status.AmplifierFault));
        Assert.Null(status.Decision);
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(0.1, true)]
    [InlineData(0.01, false)]
    [InlineData(-0.01, false)]
    public void An_amplifier_at_the_wrong_rate_is_named_within_seconds_and_gives_no_output(double clockError, bool wrong)
    {
        var bench = new Bench(Bench.Controlling().Flash, clockError: clockError);
        Assert.Equal(wrong, bench.RunUntil(() => bench.Headset.Classifier.Latest is { State: SignalState.WrongRate }, 3) != null);
        Assert.Equal(wrong, bench.RunUntil(() => bench.AnyPinOn, 60) == null);
    }

    [Fact]
    public void An_injection_keeps_the_outputs_off_and_the_store_untouched()
    {
        Bench bench = Bench.Controlling().Greet();
        int writes = bench.Flash.Writes;
        bench.Upload(Bench.ModelB);
        bench.Ask(PacketType.BeginInjection);
        for (int i = 0; i < 12; i++)
        {
            Assert.Null(bench.RunUntil(() => bench.AnyPinOn, 5));
            Assert.Equal(Bench.ChecksumOf(Bench.ModelA), bench.Status().ModelChecksum);
        }

        bench.Ask(PacketType.EndInjection);
        Assert.NotNull(bench.RunUntil(() => bench.AnyPinOn, 60));
        Assert.Equal(writes, bench.Flash.Writes);
    }

    private static void Break(Bench bench, string fault, bool broken)
    {
        Array.Fill(bench.Board.Scalp.Ohms, broken && fault == "electrodes off" ? double.PositiveInfinity : 20_000);
        bench.Board.DataReadyCut = broken && fault == "no DRDY";
        bench.Board.Chips[0].StuckOutput = broken && fault == "dead bus" ? 0 : null;
    }
}
