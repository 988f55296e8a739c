using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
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
    private const int Seconds = 90, Settled = 600, HopFrames = 60;

    [Theory]
    [InlineData(0, false, 500)]
    [InlineData(Settled, false, 400)]
    [InlineData(0, true, 700)]
    public void TheInterpreterRunsFewInstructionsAFrame(int after, bool withALeadOff, int most)
    {
        NativeBuild.Make("libebci.so", "cc");
        InstructionCount count = InstructionCount.Of(HopByHop, DefaultModel.Image, after, withALeadOff);
        Show($"{count.Mean / HopFrames:F0} a frame. A hop:\n{count.Report}");

        Assert.InRange(count.Mean / HopFrames, 100, most);

        // At a million instructions a second, the worst hop is over before the ring holds another.
        Assert.InRange(count.Worst, 100, HopFrames * 4000);
    }

    [Fact]
    public void AHopMakesFewNativeCalls()
    {
        using RingHeadset device = Armed(DefaultModel.Image, Seconds);
        (long kernels, long ring, long ports) = (device.Library.Calls, device.RingCalls, device.PortCalls);
        device.Run(Seconds);
        double hops = device.Decisions.Count;
        (double Kernels, double Ring, double Ports) each =
            ((device.Library.Calls - kernels) / hops, (device.RingCalls - ring) / hops, (device.PortCalls - ports) / hops);
        Show($"Calls a hop: {each.Kernels:F1} to kernels, {each.Ring:F1} to the ring, {each.Ports:F1} to the clock, pins and UART");

        Assert.InRange(each.Kernels, 15, 60);
        Assert.InRange(each.Ring, 1, 10);
        Assert.InRange(each.Ports, 1, 30);
    }

    // The whiteners are rebuilt every second at first, and every 8 s after some minutes.
    [Theory]
    [InlineData(0, 4000)]
    [InlineData(Settled, 4000)]
    public void ACortexM4GivesTheSameBitsWithinItsLimits(int after, int most)
    {
        using var folder = new TempFolder();
        var trace = new CallTrace { IsOn = false };
        using var device = new RingHeadset(DefaultModel.NextDay(after + Seconds + 2), DefaultModel.Image, trace: trace);
        device.Run(after);

        // The trace begins with a new ring, and has every call from then on.
        long before = device.Headset.Sampler.Samples;
        trace.IsOn = true;
        device.Headset.Parts.Amplifier.Start(Gains.Default, AmplifierInput.Electrodes, 0xFF);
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

        Classifier classifier = device.Headset.Classifier;
        Assert.Equal((HopFrames, 0), (classifier.Runtime.Model.HopFrames, device.Headset.Sampler.Missed));
        Assert.Equal(withALeadOff ? 5 : -1, classifier.FirstBadInput());
        Assert.True(commands > 0 && classifier.Latest.Drift > 0, "A device that neither adapts nor commands is cheap.");
    }
}
