using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Flight;

namespace EdgeBci.Device.Tests.Running;

public class SessionTests
{
    [Fact]
    public void A_repeated_request_is_answered_again_and_done_once()
    {
        Bench bench = new Bench(microcontroller: true).Greet();
        bench.Push(Bench.ModelA);
        bench.Push(Bench.ModelB);
        bench.Received.Clear();
        bench.Send(PacketType.Rollback, 777);
        bench.Send(PacketType.Rollback, 777);
        bench.Await(777);
        bench.Send(PacketType.Rollback, 777);
        bench.Run(1);
        Assert.Equal([PacketType.Working, PacketType.Done, PacketType.Done], bench.Received.Select(packet => packet.Type));
        Assert.Equal((3, Bench.ChecksumOf(Bench.ModelA)), (bench.Flash.Writes, bench.Status().ModelChecksum));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_on_the_line_neither_changes_the_model_nor_stops_sampling(bool microcontroller)
    {
        Bench bench = new Bench(microcontroller: microcontroller).Greet();
        bench.Push(Bench.ModelA);
        var random = new Random(1);
        byte[] noise = new byte[1152];
        for (int tenth = 0; tenth < 50; tenth++)
        {
            random.NextBytes(noise);
            bench.Send(noise);
            bench.Run(0.1);
        }

        StatusMessage status = bench.Status();
        Assert.Equal((DeviceState.Running, 0, 1), (status.State, status.Missed, bench.Flash.Writes));
        Assert.InRange(status.Samples, 1240, 1300);
        Assert.InRange(status.LinkErrors, 100, 400);
    }

    [Fact]
    public void Well_framed_requests_of_nonsense_are_all_answered_and_leave_the_model_running()
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        var random = new Random(2);
        PacketType[] types =
            [.. Enum.GetValues<PacketType>().Where(type => type is < PacketType.Done and not PacketType.Check), (PacketType)0x7F];
        HashSet<Refusal> refusals = [];
        for (int i = 0; i < 5000; i++)
        {
            byte[] payload =
                random.GetItems<byte>([0, 0, 0, 0, 1, 2, 8, 0x7F, 0x80, 0xFF], random.GetItems([0, 1, 4, 5, 8, 60], 1)[0]);
            refusals.Add(bench.Ask(random.GetItems(types, 1)[0], payload));
        }

        Assert.Superset(
            new HashSet<Refusal> { Refusal.None, Refusal.Malformed, Refusal.UnknownRequest, Refusal.ModelInvalid }, refusals);
        StatusMessage status = bench.Greet().Status();
        Assert.Equal((DeviceState.Running, Bench.ChecksumOf(Bench.ModelA)), (status.State, status.ModelChecksum));
    }

    [Fact]
    public void A_host_that_stops_reading_never_stalls_the_device()
    {
        var bench = Bench.Controlling();
        bench.Greet().Ask(PacketType.Subscribe, (byte)(Streams.Frames | Streams.Decisions));
        bench.HostReads = false;
        bench.Send(PacketType.Status, 500);
        bench.Run(60);
        Assert.Equal(0, bench.Headset.Sampler.Missed);
        Assert.InRange(bench.Headset.Sampler.Samples, 14_990, 15_010);
        Assert.NotEqual(0, bench.Pins.Sum(pin => pin.Activations));

        bench.HostReads = true;
        Assert.Equal(DeviceState.Running, bench.Greet().Status().State);
    }

    [Theory]
    [InlineData(true, true, 0.1)]
    [InlineData(true, false, 10.1)]
    [InlineData(false, true, 0.1)]
    [InlineData(false, false, 10.1)]
    public void The_test_of_a_host_that_has_gone_is_ended_for_it(bool injecting, bool linkCanTell, double seconds)
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Upload(Bench.ModelB);
        Assert.Equal(Refusal.None, injecting ? bench.Ask(PacketType.BeginInjection) : bench.Ask(PacketType.TestSignal, 1));
        Assert.Equal(DeviceState.Testing, bench.Status().State);
        if (linkCanTell)
        {
            bench.HangUp();
        }

        Assert.NotNull(bench.RunUntil(() => bench.Headset.State == DeviceState.Running, seconds));
        Assert.Equal(Refusal.NotGreeted, bench.Ask(PacketType.Status));
    }

    [Fact]
    public void A_self_test_whose_host_has_gone_gives_the_amplifier_back()
    {
        Bench bench = Bench.Controlling().Greet();
        bench.Send(PacketType.Check, 500);
        bench.HangUp();
        bench.Run(1);
        Assert.Equal(DeviceState.Testing, bench.Headset.State);
        bench.Run(6);
        Assert.Equal(Core.SignalState.Ok, bench.Greet().Status().Decision.State);
        Assert.Empty(bench.Board.Violations);
    }

    [Fact]
    public void A_line_that_echoes_gets_no_answer_to_the_devices_own_replies()
    {
        Bench bench = new Bench().Greet();
        bench.Received.Clear();
        bench.Send(PacketType.Done, 1);
        bench.Run(0.1);
        Assert.Empty(bench.Received);
    }

    [Fact]
    public void Nothing_is_allocated_while_it_classifies_drives_pins_streams_and_records()
    {
        using var folder = new TempFolder();
        using var recorder = new FlightRecorder(folder.Path);
        Bench bench = new Bench(Bench.Controlling().Flash, recorder: recorder).Greet();
        bench.Configure(settings => settings.RecorderMegabytes = 100);
        bench.Run(3);
        bench.Ask(PacketType.Subscribe, (byte)(Streams.Frames | Streams.Decisions));
        bench.HostReads = false;
        bench.Run(0.1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        bench.Run(9);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
