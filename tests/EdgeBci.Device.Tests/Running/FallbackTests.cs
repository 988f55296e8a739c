using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Tests.Running;

/// <summary>What the user last asked for survives a broken store and a change of model, or the device says why not.</summary>
public class FallbackTests
{
    [Theory]
    [InlineData(SlotPair.SettingsSlots, false)]
    [InlineData(SlotPair.SettingsSlots, true)]
    [InlineData(SlotPair.ModelSlots, false)]
    [InlineData(SlotPair.ModelSlots, true)]
    public void A_device_that_has_lost_its_newest_record_boots_disarmed_and_says_so(int pair, bool missing)
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Push(Bench.ModelB);
        bench.Push(Bench.ModelA);
        bench.Configure(settings => settings.Hold = true);
        bench.Configure(settings => settings.Pins[0] = DeviceSettings.NoPin);
        Assert.True(new Bench(bench.Flash.Copy()).Headset.Armed);

        // Each pair has had three writes, so its first slot is the newer.
        bench.Flash[pair] = missing ? null : bench.Flash[pair][..^1];
        bench = new Bench(bench.Flash);
        Assert.Null(bench.RunUntil(() => bench.AnyPinOn, 60));

        StatusMessage status = bench.Greet().Status();
        Assert.False(status.Has(Conditions.Armed));
        Assert.True(status.Has(Conditions.StoreDamaged) && status.Has(Conditions.DisarmedByDamage));
        Assert.Equal(pair == SlotPair.SettingsSlots, status.Has(Conditions.SettingsDamaged));
        bench.Ask(PacketType.Arm, 1);
        Assert.Equal((true, false), (bench.Headset.Armed, bench.Status().Has(Conditions.DisarmedByDamage)));
    }

    [Fact]
    public void Pushing_the_running_model_again_mends_its_damaged_neighbour()
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Push(Bench.ModelB);
        bench.Flash[1][100] ^= 1;
        Assert.Equal(Refusal.None, new Bench(bench.Flash).Greet().Push(Bench.ModelA));

        bench = new Bench(bench.Flash).Greet();
        Assert.Equal((true, false), (bench.Headset.Armed, bench.Status().Has(Conditions.StoreDamaged)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_push_or_a_rollback_that_the_store_refuses_keeps_the_rollback_target(bool worn)
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        bench.Push(Bench.ModelB);
        (bench.Flash.Worn, bench.Flash.ReadOnly) = (worn, !worn);
        Assert.Equal(Refusal.StorageFailed, bench.Push(SampleModel.Image(seed: 3)));
        Assert.Equal(Refusal.StorageFailed, bench.Ask(PacketType.Rollback));
        Assert.Equal(Bench.ChecksumOf(Bench.ModelA), bench.Status().PreviousChecksum);
        Assert.Equal(worn, bench.Status().Has(Conditions.StoreDamaged));

        (bench.Flash.Worn, bench.Flash.ReadOnly) = (false, false);
        Assert.Equal(Refusal.None, bench.Ask(PacketType.Rollback));
        Assert.Equal(Bench.ChecksumOf(Bench.ModelA), new Bench(bench.Flash).Greet().Status().ModelChecksum);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_budget_that_a_host_set_outlasts_a_push_a_rollback_and_other_settings(int format)
    {
        const int Budget = 4 * Decision.One;
        Bench bench = new Bench().Greet();
        bench.Push(SampleModel.Image(seed: 1, format: format));
        int trained = bench.Status().FalseCommandBudget;
        void Choose() => bench.Ask(PacketType.Control, [(byte)ControlKind.FalseCommandBudget, .. BitConverter.GetBytes(Budget)]);
        Func<Refusal>[] changes =
        [
            () => bench.Push(SampleModel.Image(seed: 2, format: format)),
            () => bench.Ask(PacketType.Rollback),
            () => bench.Configure(settings => settings.Gain = 12),
            () => bench.Configure(settings => Array.Reverse(settings.Electrodes)),
        ];
        Choose();
        Assert.All(changes, change => Assert.Equal((Refusal.None, Budget), (change(), bench.Status().FalseCommandBudget)));

        bench.Configure(settings => settings.FalseCommandBudget = 0);
        Assert.Equal(trained, bench.Status().FalseCommandBudget);
        Choose();
        bench.Configure(settings => settings.FalseCommandBudget = 2 * Decision.One);
        bench.Ask(PacketType.Rollback);
        Assert.Equal(2 * Decision.One, bench.Status().FalseCommandBudget);
    }
}
