using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Portability.Tests.Counting;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>
/// What the default model costs with the native library, from SPI bytes to outputs, with the panel and an idle link.
/// Add -showLiveOutput to see the figures.
/// </summary>
[Collection(nameof(RingHeadset))]
public class LibraryBudgetTests
{
    // The whiteners are rebuilt every second at first, and every 8 s once the device has settled.
    private const int Seconds = 90, Settled = 600, HopFrames = 60;

    [Theory]
    [InlineData(0, false, 500)]
    [InlineData(Settled, false, 400)]
    [InlineData(0, true, 730)]
    public void TheInterpreterRunsFewInstructionsAndNativeCalls(int after, bool withALeadOff, int most)
    {
        NativeBuild.Make("libebci.so", "cc");
        InstructionCount count = InstructionCount.Of(HopByHop, DefaultModel.Image, after, withALeadOff);
        Show($"{count.Mean / HopFrames:F0} a frame. A hop:\n{count.Report}");

        Assert.InRange(count.Mean / HopFrames, 100, most);

        // At a million instructions a second, the worst hop is over before the ring holds another.
        Assert.InRange(count.Worst, 100, HopFrames * 4000);
    }

    [Theory]
    [InlineData(0, 3850)]
    [InlineData(Settled, 2850)]
    public void ACortexM4GivesTheSameBitsWithinItsLimits(int after, int most)
    {
        using var folder = new TempFolder();
        var trace = new CallTrace { IsOn = false };
        using var device = new RingHeadset(DefaultModel.NextDay(after + Seconds + 2), DefaultModel.Image, trace: trace);
        device.Run(after);

        // The trace begins with a new ring, and has every call from then on.
        long before = device.Headset.Sampler.Samples;
        trace.IsOn = true;
        device.Headset.Parts.Amplifier.Start(Gains.Default, 0xFF);
        device.Run(Seconds);

        Dictionary<string, long> m4 = NativeBuild.OnCortexM4(trace.Save(folder["trace"]));
        string[] functions = Enum.GetNames<CallTrace.Function>();
        long frames = device.Headset.Sampler.Samples - before, each = functions.Sum(name => m4[name]) / frames;
        Show(string.Join(", ", functions.Select(name => $"{name} {m4[name] / frames}")));
        Show($"{each} instructions a frame; {m4["stack"]} bytes of stack, and {m4["ring"]} of ring");

        Assert.True(device.Headset.Classifier.Latest.Drift > 0, "A device that does not adapt is cheap.");
        Assert.Equal((0, trace.Calls), (m4["differs"], m4["calls"]));
        Assert.InRange(m4["Yardstick"], 200_000, 200_020);
        Assert.InRange(each, 500, most);
        Assert.InRange(m4["stack"], 100, 1024);
        Assert.InRange(m4["stack"] + m4["ring"], 8192, 12 * 1024);
    }

    private static void Show(string text) => TestContext.Current.TestOutputHelper.WriteLine(text);

    private static RingHeadset Armed(byte[] image, int seconds)
    {
        var device = new RingHeadset(DefaultModel.NextDay(seconds + 2), image);
        Headset headset = device.Headset;
        (headset.Settings.Pins[0], headset.Settings.Pins[1]) = (25, 26);
        headset.Apply(headset.Settings);
        headset.Arm(true);
        return device;
    }

    // The tally's frames are hops here.
    private static void HopByHop(byte[] image, int after, bool withALeadOff)
    {
        using RingHeadset device = Armed(image, after + Seconds);
        device.Run(after);
        int commands = 0, hops = 0;
        long[] Calls() => [device.Library.Calls, device.RingCalls, Tally.ArrayCalls, device.PortCalls];
        long[] before = Calls();
        Tally.BeginFrame();
        while (hops < Seconds * 250 / HopFrames)
        {
            device.Board.Scalp.Ohms[5] = withALeadOff && hops > 40 ? double.PositiveInfinity : 20_000;
            device.Step(decision =>
            {
                Tally.EndFrame();
                hops++;
                commands += decision.Command == Decision.NoCommand ? 0 : 1;
            });
        }

        double[] calls = [.. Calls().Zip(before, (now, then) => Math.Round((double)(now - then) / hops, 1))];
        Show($"Calls a hop to the kernels, the ring, arrays, and the clock, pins and UART: {string.Join(", ", calls)}");
        Assert.All(calls.Zip([60, 10, 15, 30]), each => Assert.InRange(each.First, 1, each.Second));

        Classifier classifier = device.Headset.Classifier;
        Assert.Equal((HopFrames, 0), (classifier.Runtime.Model.HopFrames, device.Headset.Sampler.Missed));
        Assert.Equal(withALeadOff ? 5 : -1, classifier.FirstBadInput());
        Assert.True(commands > 0 && classifier.Latest.Drift > 0, "A device that neither adapts nor commands is cheap.");
    }
}
