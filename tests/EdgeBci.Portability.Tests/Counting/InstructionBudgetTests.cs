using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Portability.Tests.Counting;

/// <summary>
/// nanoFramework interprets, so these counts decide whether an ESP32 keeps up. Add -showLiveOutput to see the profiles.
/// </summary>
public class InstructionBudgetTests
{
    private const int Seconds = 90;

    [Fact]
    public void TheCounterAgreesWithACountByHand()
    {
        // Crc32.Append has 12 instructions before its loop, 3 in the loop's test, 20 in its body and 3 after it.
        InstructionCount count = InstructionCount.Of(ChecksumsOf0And10And20Bytes);
        Assert.Equal((18 + (10 * 23), 18 + (20 * 23)), (count.Mean, count.Worst));
    }

    [Fact]
    public void TheDriverCostsNoMoreThanItDid() => AssertWithin(InstructionCount.Of(Driver), 375, 475);

    [Theory]
    [InlineData("")]
    [InlineData("rail:C3@20-40")]
    [InlineData("noise:C4@20-40 spike:Cz@10 step:C3@50 gap@60-61 gain@70")]
    public void TheRuntimeFits(string faults) => AssertWithin(InstructionCount.Of(RuntimeAlone, faults, 0), 1100, 2800);

    [Fact]
    public void TheNotchCostsNoMoreThanItDid() => AssertWithin(InstructionCount.Of(RuntimeAlone, "", 50), 1900, 3300);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePathFromSpiBytesToOutputsFits(bool withALeadOff) =>
        AssertWithin(InstructionCount.Of(WholeDevice, false, withALeadOff), 1600, 3500);

    // An ESP32 is thought to run 4,000 instructions in a frame's time. A late frame is only lost after a second one.
    [Fact]
    public void WithThePanelAndAnIdleLinkItStillLeavesHalfAnEsp32Free() =>
        AssertWithin(InstructionCount.Of(WholeDevice, true, false), 2000, 4000);

    private static void AssertWithin(InstructionCount count, int mean, int worst)
    {
        TestContext.Current.TestOutputHelper.WriteLine(count.Report);
        Assert.InRange(count.Mean, 100, mean);
        Assert.InRange(count.Worst, 100, worst);
    }

    private static void ChecksumsOf0And10And20Bytes()
    {
        foreach (int length in (int[])[0, 10, 20])
        {
            Crc32.Of([], 0, 0);
            Tally.BeginFrame();
            Crc32.Append(0, new byte[length], 0, length);
            Tally.EndFrame();
        }
    }

    private static void RuntimeAlone(string faults, int notchHz)
    {
        ModelDesign design = SampleModel.Design();
        var runtime = Runtime.For(Quantiser.ToModel(design with { Schedule = design.Schedule with { NotchHz = notchHz } }));
        var session = new CuedSession(new WearerOptions(), Seconds);
        var injector = new FaultInjector(
            [.. faults.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Fault.Parse)], session.Channels, session.Rate);
        var frame = new Frame(8);
        int valid = 0;
        while (session.Next(frame))
        {
            injector.Apply(frame);
            Tally.BeginFrame();
            valid += runtime.Push(frame) && runtime.Decision.State == SignalState.Ok ? 1 : 0;
            Tally.EndFrame();
        }

        Assert.True(valid > 3 * Seconds && runtime.Decision.Drift > 0, "A runtime that neither decides nor adapts is cheap.");
    }

    private static void WholeDevice(bool withHousekeeping, bool withALeadOff)
    {
        var clock = new VirtualClock();
        var board = new SimulatedBoard(new CuedSession(new WearerOptions(), Seconds + 1), clock);
        IAmplifier amplifier = board.Amplifier;
        var idle = new IdlePorts();
        SimulatedFlash flash = StoredModel.Flash(SampleModel.Image());
        var loop = new DeviceLoop(new DeviceParts("esp32", DefaultMontage.For(8), amplifier, clock, flash)
        {
            IsMicrocontroller = true,
            Links = [idle],
            Led = idle,
            Buzzer = idle,
            Button = idle,
            OpenOutput = _ => idle,
        });
        Headset headset = loop.Headset;
        (headset.Settings.Pins[0], headset.Settings.Pins[1]) = (25, 26);
        headset.Settings.FalseCommandBudget = 16 * Decision.One;
        headset.Apply(headset.Settings);
        headset.Arm(true);
        int commands = 0;
        for (int n = 1; n <= 250 * Seconds; n++)
        {
            board.Scalp.Ohms[5] = withALeadOff && n > 250 * 10 ? double.PositiveInfinity : board.Scalp.Ohms[5];
            amplifier.Wait(100_000);
            Tally.BeginFrame();
            loop.Poll();
            if (withHousekeeping)
            {
                loop.Poll();
            }

            Tally.EndFrame();
            loop.Poll();
            commands += headset.Outputs.Active == Decision.NoCommand ? 0 : 1;
            Assert.Equal(n, headset.Sampler.Samples);
        }

        Assert.Equal(withALeadOff ? 5 : -1, headset.Classifier.FirstBadInput());
        Assert.True(commands > 0 && headset.Classifier.Latest.Drift > 0, "A device that neither adapts nor commands is cheap.");
    }

    private static void Driver()
    {
        IAmplifier amplifier = new SimulatedBoard(new Wearer(new WearerOptions()), new VirtualClock()).Amplifier;
        var frame = new Frame(8);
        amplifier.Start(Gains.Default, AmplifierInput.Electrodes, -1);
        for (int n = 0; n < 2500; n++)
        {
            amplifier.Wait(100_000);
            Tally.BeginFrame();
            Assert.True(amplifier.TryRead(frame));
            if (n > 0)
            {
                Tally.EndFrame();
            }
        }
    }

    private sealed class IdlePorts : ILink, IInputPin, IOutputPin
    {
        public bool IsActive => false;

        public int Read(byte[] buffer, int offset, int count) => 0;

        public int Write(byte[] buffer, int offset, int count) => count;

        public void Wait(int microseconds)
        {
        }

        public void Write(bool active)
        {
        }
    }
}
