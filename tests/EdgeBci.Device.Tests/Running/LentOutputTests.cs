using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Tests.Running;

/// <summary>A host's test may switch the pins only if it asks, and never leaves one on.</summary>
public class LentOutputTests
{
    [Theory]
    [InlineData("silence")]
    [InlineData("hang-up")]
    [InlineData("end")]
    [InlineData("disarm")]
    public void A_pin_that_a_test_has_turned_on_goes_off(string after)
    {
        Bench bench = Bench.Controlling(hold: true, armed: false).Greet();
        Assert.Equal(Refusal.NoModel, bench.Ask(PacketType.DriveOutput, 1));
        bench.Upload(Bench.ModelB);
        bench.Ask(PacketType.BeginInjection);
        Assert.Equal(Refusal.Malformed, bench.Ask(PacketType.DriveOutput, 5));
        Assert.False(bench.AnyPinOn);

        Assert.Equal(Refusal.None, bench.Ask(PacketType.DriveOutput, 2));
        Assert.Equal(0b0011_0010, bench.Answer().Byte());
        Assert.Null(bench.RunUntil(() => !bench.Pins[1].IsActive, 0.3));
        if (after == "hang-up")
        {
            bench.HangUp();
        }
        else if (after != "silence")
        {
            bench.Ask(after == "end" ? PacketType.EndInjection : PacketType.Arm, 0);
        }

        Assert.NotNull(bench.RunUntil(() => !bench.AnyPinOn, after == "silence" ? 0.25 : 0.02));
    }
}
