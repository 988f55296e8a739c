using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;
using EdgeBci.Simulator.Mishaps;

namespace EdgeBci.Device.Tests.Running;

public class StoreTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Any_two_power_cuts_leave_the_old_record_or_the_new_and_the_new_if_acknowledged(int earlierWrites)
    {
        var start = new SimulatedFlash();
        for (byte value = 1; value <= earlierWrites; value++)
        {
            Assert.True(Write(start, value));
        }

        int pairs = 0;
        foreach (SimulatedFlash afterFirst in EveryCut(start, 10))
        {
            pairs += EveryCut(afterFirst, 11).Count();
        }

        Assert.InRange(pairs, 2000, int.MaxValue);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(1, 2)]
    public void A_power_cut_at_every_byte_of_a_push_and_another_during_its_repeat_leave_a_model_that_runs(int from, int to)
    {
        byte[] old = SampleModel.Image(["C3", "C4"], seed: 1, format: from);
        byte[] pushed = SampleModel.Image(["C3", "C4"], seed: 2, format: to);
        var start = new Bench().Greet();
        start.Push(SampleModel.Image(["C3", "C4"], seed: 3, format: from));
        start.Push(old);
        var random = new Random(1);
        HashSet<int> outcomes = [];
        long power = 0;
        for (bool acknowledged = false; !acknowledged; power++)
        {
            SimulatedFlash flash = start.Flash.Copy();
            acknowledged = PushWithPower(flash, pushed, power);
            outcomes.Add(Boot(flash, acknowledged ? [pushed] : [pushed, old]));
            Boot(flash, PushWithPower(flash, pushed, random.Next(2 * pushed.Length)) ? [pushed] : [pushed, old]);
        }

        Assert.Equal(2, outcomes.Count);
        Assert.InRange(power, old.Length + pushed.Length, long.MaxValue);
    }

    [Fact]
    public void Any_flipped_bit_in_the_current_slot_falls_back_to_the_other()
    {
        var flash = new SimulatedFlash();
        Assert.True(Write(flash, 1) && Write(flash, 2));
        for (int bit = 0; bit < 8 * flash[1].Length; bit++)
        {
            SimulatedFlash damaged = flash.Copy();
            damaged[1][bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal(1, Stored(damaged));
            Assert.True(new SlotPair(damaged, 0).Damaged);
        }
    }

    [Fact]
    public void The_sequence_number_may_wrap()
    {
        var flash = new SimulatedFlash();
        SlotRecord last = Record(1);
        last.BeginSeal(int.MaxValue);
        last.Seal(int.MaxValue);
        flash.BeginWrite(0, last.Bytes);
        Assert.True(Write(flash, 2));
        Assert.Equal(2, Stored(flash));
        Assert.True(Write(flash, 3));
        Assert.Equal(3, Stored(flash));
    }

    [Fact]
    public void A_write_that_does_not_read_back_is_refused_and_the_old_model_runs_on()
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        bench.Flash.Worn = true;
        Assert.Equal(Refusal.StorageFailed, bench.Push(Bench.ModelB));
        Assert.Equal((DeviceState.Running, Bench.ChecksumOf(Bench.ModelA)), (bench.Status().State, bench.Status().ModelChecksum));
    }

    [Fact]
    public void With_both_slots_damaged_the_status_says_so_and_a_push_mends_it()
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        bench.Push(Bench.ModelB);
        bench.Flash[0][100] ^= 1;
        bench.Flash[1][100] ^= 1;
        bench = new Bench(bench.Flash).Greet();
        Assert.Equal(DeviceState.ModelUnusable, bench.Status().State);
        Assert.False(bench.Status().Has(Conditions.HasModel));
        Assert.Equal(Refusal.None, bench.Push(Bench.ModelB));
        Assert.Equal(DeviceState.Running, new Bench(bench.Flash).Headset.State);
    }

    private static bool PushWithPower(SimulatedFlash flash, byte[] image, long power)
    {
        Bench bench = new Bench(flash).Greet();
        return Survives(flash, power, () => Assert.Equal(Refusal.None, bench.Push(image)));
    }

    private static int Boot(SimulatedFlash flash, byte[][] allowed)
    {
        Headset headset = new Bench(flash).Headset;
        byte[] model = headset.Models.Current.Bytes.AsSpan(SlotRecord.HeaderBytes, headset.Models.Current.Length).ToArray();
        Assert.Equal(DeviceState.Running, headset.State);
        Assert.Contains(allowed, image => image.SequenceEqual(model));
        return Bench.ChecksumOf(model);
    }

    private static IEnumerable<SimulatedFlash> EveryCut(SimulatedFlash start, byte value)
    {
        int? before = Stored(start);
        bool acknowledged = false;
        for (long power = 0; !acknowledged; power++)
        {
            SimulatedFlash flash = start.Copy();
            acknowledged = Survives(flash, power, () => Assert.True(Write(flash, value)));
            Assert.True(Stored(flash) == value || (!acknowledged && Stored(flash) == before));
            yield return flash;
        }
    }

    private static bool Survives(SimulatedFlash flash, long power, Action work)
    {
        try
        {
            flash.PowerLeft = power;
            work();
            return true;
        }
        catch (PowerCutException)
        {
            return false;
        }
        finally
        {
            flash.PowerLeft = long.MaxValue;
        }
    }

    // Each value has its own length, so that records grow and shrink over each other.
    private static SlotRecord Record(byte value)
    {
        var record = new SlotRecord(16 + (value * 7 % 5));
        record.Bytes.AsSpan(SlotRecord.HeaderBytes, record.Length).Fill(value);
        return record;
    }

    private static bool Write(SimulatedFlash flash, byte value)
    {
        var pair = new SlotPair(flash, 0);
        pair.BeginWrite(Record(value));
        Progress progress;
        while ((progress = pair.Step(7)) == Progress.Working)
        {
        }

        return progress == Progress.Done;
    }

    private static int? Stored(SimulatedFlash flash)
    {
        if (new SlotPair(flash, 0).Current is not { } record)
        {
            return null;
        }

        byte value = record.Bytes[SlotRecord.HeaderBytes];
        Assert.Equal(
            Record(value).Bytes[SlotRecord.HeaderBytes..^4],
            record.Bytes.AsSpan(SlotRecord.HeaderBytes, record.Length).ToArray());
        return value;
    }
}
