using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Device.Tests.Amplifiers;

/// <summary>Drives an amplifier as the device loop does.</summary>
internal static class AmplifierReading
{
    public static void StartOrFail(this IAmplifier amplifier, int gain = 24, AmplifierInput input = AmplifierInput.Electrodes) =>
        Assert.True(amplifier.Start(gain, input, -1), AmplifierFaults.Name(amplifier.Fault));

    /// <summary>The next frame, or null once the amplifier reports a fault.</summary>
    public static Frame NextFrame(this IAmplifier amplifier)
    {
        var frame = new Frame(amplifier.Channels);
        while (!amplifier.TryRead(frame))
        {
            if (amplifier.Fault != AmplifierFault.None)
            {
                return null;
            }

            amplifier.Wait(10_000);
        }

        return frame;
    }

    public static List<Frame> Read(this IAmplifier amplifier, int frames) =>
        [.. Enumerable.Range(0, frames).Select(_ => amplifier.NextFrame())];

    public static bool IsGap(this Frame frame) => frame.Marks.HasFlag(FrameMarks.Gap);

    public static AmplifierCheck Check(this IAmplifier amplifier, int gain = 24, long used = -1)
    {
        var check = new AmplifierCheck(amplifier, gain, used);
        while (!check.Step())
        {
            amplifier.Wait(10_000);
        }

        return check;
    }

    /// <summary>Every frame but the lost ones holds the sample of its position.</summary>
    public static void AssertOnTheClock(this IReadOnlyList<Frame> frames)
    {
        for (int n = 0; n < frames.Count; n++)
        {
            Assert.True(frames[n].IsGap()
                || frames[n].Counts.SequenceEqual(RampSignal.Row(n, frames[n].Counts.Length)), $"frame {n}");
        }
    }
}
