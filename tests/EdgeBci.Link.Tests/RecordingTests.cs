using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Devices;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Writing;
using EdgeBci.Simulator.Wearing;
using static EdgeBci.Link.Tests.RunningDevice;

namespace EdgeBci.Link.Tests;

public class RecordingTests
{
    [Fact]
    public async Task A_marker_lands_on_the_sample_that_was_being_taken()
    {
        using var folder = new TempFolder();
        long mark = long.MaxValue;
        LiveRecording recording = null;
        void Cue(Wearer wearer, long sample)
        {
            // The electrode lifts at the marker, so the signal itself shows where the marker belongs.
            if (sample == Volatile.Read(ref mark))
            {
                wearer.SetImpedance(0, double.PositiveInfinity);
                recording.Mark(new Marker(Stopwatch.GetTimestamp(), "left", 4));
            }
        }

        using var client = AnyDevice.Connect("sim", new LinkOptions { Simulation = new() { BeforeSample = Cue } });
        recording = new LiveRecording(client, folder["run.bdf"]);
        using var stop = new CancellationTokenSource();
        Task running = Task.Run(() => recording.Run(null, stop.Token), Cancelled);
        Eventually(() => recording.Samples > 0);
        Volatile.Write(ref mark, client.Status().Raw.Samples + 400);
        Eventually(() => recording.Markers > 0 && client.Status().Raw.Samples > mark + 50);
        await stop.CancelAsync();
        await running;

        var file = Recording.Open(folder["run.bdf"]);
        RecordingEvent marker = Assert.Single(file.Events);
        double lifted = Array.FindIndex(file.ReadAll([0])[0], count => Math.Abs(count) > 8_000_000) / 250.0;
        TestContext.Current.TestOutputHelper.WriteLine($"off by {(marker.Onset - lifted) * 1000:0.0} ms");
        Assert.Equal(("left", 4), (marker.Code, marker.Duration));

        // The marker is stamped when the simulator runs, which a busy machine can only make late.
        Assert.InRange(marker.Onset - lifted, -0.1, 2);
    }

    [Fact]
    public async Task A_lost_device_leaves_what_was_recorded_and_the_older_file_too()
    {
        using var folder = new TempFolder();
        BdfWriter.Create(folder["run.bdf"], new BdfLayout(250, ["Oz"])).Dispose();
        byte[] yesterday = File.ReadAllBytes(folder["run.bdf"]);
        using var device = new RunningDevice();
        using DeviceClient client = device.Connect();
        var recording = new LiveRecording(client, folder["run.bdf"]);
        Task running = Task.Run(() => recording.Run(null, default), Cancelled);
        Eventually(() => recording.Samples > 500);
        device.Stop();

        var error = await Assert.ThrowsAsync<DeviceException>(() => running);
        string partial = Assert.Single(Directory.GetFiles(folder.Path, "*.partial.bdf"));
        Assert.Contains(partial, error.Message);
        Assert.Equal(recording.Samples, Recording.Open(partial).Samples);
        Assert.Equal(yesterday, File.ReadAllBytes(folder["run.bdf"]));
    }

    [Fact]
    public void Only_inputs_with_electrodes_are_recorded_and_a_lower_gain_keeps_the_microvolts()
    {
        using var folder = new TempFolder();
        using var device = new RunningDevice();
        using DeviceClient client = device.Connect();
        using (DeviceStream stream = client.Subscribe(Streams.Frames))
        {
            double before = LiveFrames.Take(client, stream, 250).Average(frame => frame.Counts[2]);
            client.WriteConfig(client.ReadConfig() with { Gain = 6, Channels = ["", "", "eeg c3", "", "C4", "", "", ""] });
            using DeviceClient other = device.Connect();
            new LiveRecording(other, folder["run.bdf"]).Run(2, Cancelled);

            var file = Recording.Open(folder["run.bdf"]);
            Assert.Equal(["C3", "C4"], file.Channels.Select(channel => channel.Name));
            Assert.Equal(500, file.Samples);
            Assert.InRange(file.ReadAll([0])[0].Average() / before, 0.8, 1.25);
        }
    }

    [Theory]
    [InlineData("left", "left", 0)]
    [InlineData("\uFEFF left hand \r", "left hand", 0)]
    [InlineData("right\t4,5", "right", 4.5)]
    [InlineData("  ", null, 0)]
    public void A_marker_is_a_text_and_perhaps_a_duration(string line, string? text, double duration) =>
        Assert.Equal(text == null ? null : new Marker(7, text, duration), Marker.Parse(line, 7));

    [Fact]
    public void A_marker_that_cannot_be_written_is_refused() =>
        Assert.All(
            ["left\tlong", "left\t-1", new string('é', 150)],
            line => Assert.Throws<FormatException>(() => Marker.Parse(line, 0)));
}
