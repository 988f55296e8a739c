using EdgeBci.Client;
using EdgeBci.Client.Transports;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Devices;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Transport;
using static EdgeBci.Link.Tests.RunningDevice;

namespace EdgeBci.Link.Tests;

public class ClientTests
{
    [Theory]
    [InlineData(0.01, 60)]
    [InlineData(0.25, 2)]
    public void Pushes_complete_over_a_link_that_damages_drops_and_repeats_packets(double share, int pushes)
    {
        LossyLink lossy = null;
        using var device = new RunningDevice(link => lossy = new LossyLink(link, share, seed: 1));
        using DeviceClient client = device.Connect();
        for (int i = 0; i < pushes; i++)
        {
            byte[] image = i % 2 == 0 ? ModelA : ModelB;
            client.Push(image);
            Assert.Equal(image, client.ReadModel());
        }

        Assert.InRange(lossy.Spoiled, 2, int.MaxValue);
        Assert.NotEqual(0, client.Retries);
    }

    [Fact]
    public void Frames_that_the_link_loses_come_as_gaps_and_none_comes_twice()
    {
        using var device = new RunningDevice(link => new LossyLink(link, 0.1, seed: 2));
        using DeviceClient client = device.Connect();
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        FrameBlock[] blocks = [.. LiveFrames.Blocks(client, stream, Cancelled).Take(200)];
        Assert.Equal(
            blocks.Skip(1).Select(block => block.First), blocks.SkipLast(1).Select(block => block.First + block.Frames.Count));
        Assert.NotEqual(0, stream.LostOnLink);
        Assert.Equal(
            stream.LostOnLink, blocks.SelectMany(block => block.Frames).Count(frame => frame.Marks.HasFlag(FrameMarks.Gap)));
    }

    [Fact]
    public void A_device_that_never_answers_or_reads_is_given_up_on()
    {
        (Duplex near, _) = Duplex.Pair(queueBytes: 8);
        var error =
            Assert.Throws<DeviceException>(() => new DeviceClient(new Connection("COM9", near), TimeSpan.FromSeconds(0.3)));
        Assert.Contains("COM9 did not answer within 0.3 s", error.Message);
    }

    [Fact]
    public void A_device_that_vanishes_ends_streams_and_requests()
    {
        using var device = new RunningDevice();
        using DeviceClient client = device.Connect();
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        device.Stop();
        Assert.Contains(
            "closed the link",
            Assert.Throws<DeviceException>(() => LiveFrames.Blocks(client, stream, Cancelled).Count()).Message);
        Assert.Throws<DeviceException>(client.Status);
    }

    [Fact]
    public void A_device_that_falls_silent_is_noticed_by_a_host_that_only_listens()
    {
        MutableLink mute = null;
        using var device = new RunningDevice(link => mute = new MutableLink(link));
        using DeviceClient client = device.Connect();
        using DeviceStream stream = client.Subscribe(Streams.Decisions);
        (mute.Muted, client.Timeout) = (true, TimeSpan.FromSeconds(0.1));
        Assert.Contains(
            "did not answer",
            Assert.Throws<DeviceException>(() => stream.Next(Patience, Cancelled)).Message);
    }

    [Fact]
    public void One_host_can_watch_while_another_pushes_and_controls()
    {
        using var device = new RunningDevice();
        using DeviceClient watcher = device.Connect(), other = device.Connect();
        using var limit = new CancellationTokenSource(Patience);
        using IEnumerator<Reading> readings = new DeviceWatch(watcher).Follow(limit.Token).GetEnumerator();
        void Await(Func<Reading, bool> condition) => Eventually(() => readings.MoveNext() && condition(readings.Current));

        Await(reading => reading.State == "no-model");
        other.Push(ModelA);
        other.SetFalseCommandBudget(16);
        Await(reading => reading.Command is "left" or "right");
        other.Freeze(true);
        Await(reading => reading.Decision.Frozen);
        Assert.Equal((16, true), (watcher.Status().FalseCommandsPerMinute, watcher.Status().Frozen));

        other.UseTestSignal(true);
        Assert.Contains("another host", Assert.Throws<DeviceException>(() => watcher.Push(ModelB)).Message);
    }

    [Fact]
    public void A_refused_model_is_explained_with_its_fix()
    {
        using var client = AnyDevice.Connect("sim");
        string Refusal(byte[] image) => Assert.Throws<DeviceException>(() => client.Push(image)).Message;
        Assert.Contains(
            "for 160 Hz and the board samples at 250 Hz. Train with --rate 250", Refusal(SampleModel.Image(rate: 160)));
        Assert.Contains("needs O1, O2, and its inputs have FC3,", Refusal(SampleModel.Image(["O1", "C3", "O2"])));
    }

    [Fact]
    public void The_simulated_wearer_is_cued_on_the_clock_that_numbers_the_frames()
    {
        long loosened = long.MaxValue;
        void Cue(Wearer wearer, long sample) =>
            wearer.SetImpedance(0, sample >= Volatile.Read(ref loosened) ? double.PositiveInfinity : 5e4);
        using var client = AnyDevice.Connect("sim", new LinkOptions { Simulation = new() { Speed = 4, BeforeSample = Cue } });
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        Volatile.Write(ref loosened, client.Status().Raw.Samples + 1500);
        long seen = LiveFrames.Blocks(client, stream, Cancelled)
            .SelectMany(block => block.Frames.Select((frame, i) => (Sample: block.First + i, frame.LeadOff)))
            .Take(2000).First(each => each.LeadOff != 0).Sample;
        Assert.InRange(seen - loosened, 0, 1);
    }

    [Theory]
    [InlineData("")]
    [InlineData("simulator")]
    [InlineData("unix:")]
    [InlineData("tcp://pi:22")]
    [InlineData("ssh://")]
    [InlineData("ssh://-oOption=x")]
    [InlineData("ssh://me@my pi")]
    [InlineData("ssh://pi:70000")]
    public void An_address_of_no_known_form_is_bad_input(string address) =>
        Assert.Throws<InputException>(() => AnyDevice.Connect(address));

    [Fact]
    public void An_ssh_address_gives_ssh_a_port_a_host_and_one_quoted_path() => Assert.Equal(
        ["-p", "2222", "--", "me@::1", @"edgebci-device --bridge '/tmp/it'\''s here'"],
        SshBridge.Arguments("ssh://me@[::1]:2222/tmp/it's here", new LinkOptions()).TakeLast(5));

    [Theory]
    [InlineData("/dev/ttyUSB0", "0403:6015", "cyton:/dev/ttyUSB0")]
    [InlineData("/dev/ttyUSB1", "10c4:ea60", "/dev/ttyUSB1")]
    [InlineData("/dev/cu.usbserial-DM00Q0QN", null, "cyton:/dev/cu.usbserial-DM00Q0QN")]
    [InlineData("/dev/tty.usbserial-DM00Q0QN", null, null)]
    [InlineData("/dev/ttyS3", null, null)]
    [InlineData("COM3", null, "COM3")]
    public void Ports_are_listed_by_what_they_are_likely_to_be(string port, string? usbId, string? address) =>
        Assert.Equal(address, PortFinder.Describe(port, usbId).SingleOrDefault()?.Address);

    [Fact]
    public void The_bridge_of_an_ESP32_board_is_marked_as_no_link() =>
        Assert.Contains("flashing only", PortFinder.Describe("COM5", "1a86:7523").Single().Description, StringComparison.Ordinal);

    private sealed class MutableLink(ILink inner) : ILink
    {
        public bool Muted { get; set; }

        public int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public int Write(byte[] buffer, int offset, int count) => Muted ? count : inner.Write(buffer, offset, count);
    }
}
