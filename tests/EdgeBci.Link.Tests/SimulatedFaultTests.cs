using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Devices;
using EdgeBci.Simulator.Faults;

namespace EdgeBci.Link.Tests;

public class SimulatedFaultTests
{
    [Fact]
    public void The_driver_of_a_simulated_board_finds_its_faults()
    {
        Fault[] faults = [.. ((string[])["lost@0=0.05", "off:C3@0", "no-wearer:C4@0=20"]).Select(Fault.Parse)];
        using var client = AnyDevice.Connect("sim", new LinkOptions { Simulation = new() { Speed = 20, Faults = faults } });
        using DeviceStream stream = client.Subscribe(Streams.Frames);

        Frame[] frames = [.. LiveFrames.Take(client, stream, 2500).Skip(500)];

        Frame[] kept = [.. frames.Where(frame => !frame.Marks.HasFlag(FrameMarks.Gap))];
        double step = Math.Sqrt(kept.Zip(kept[1..], (a, b) => Math.Pow(b.Counts[4] - a.Counts[4], 2)).Average());
        Assert.InRange(frames.Length - kept.Length, 60, 150 + stream.LostOnLink);
        Assert.All(kept, frame => Assert.Equal(1L << 2, frame.LeadOff));
        Assert.Equal(20 * Math.Sqrt(2), step * Frame.MicrovoltsPerCount, 3.0);
    }
}
