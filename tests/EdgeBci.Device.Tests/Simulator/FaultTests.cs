using System.Numerics;
using EdgeBci.Core;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Simulator;

public class FaultTests
{
    private const int C3 = 2;

    [Theory]
    [InlineData("rail:C3@30-50")]
    [InlineData("off@0.5")]
    [InlineData("lead-off:2@1-2")]
    [InlineData("bridge:C3+Cz@10")]
    [InlineData("gain:EEG C3-A1@10=0.5")]
    [InlineData("step@1-2=-20000")]
    [InlineData("wrong-rate@3")]
    [InlineData("no-wearer-pink@3=0.5")]
    [InlineData("swap:C3+C4@0")]
    [InlineData("mains@0=500,hz=60.1,harmonics=0.2,spread=1")]
    [InlineData("mains:Cz@0-9,hz=60")]
    [InlineData("lost@0=0.05")]
    public void Text_survives_a_round_trip(string text) => Assert.Equal(text, Fault.Parse(text).ToString());

    [Theory]
    [InlineData("", "write it as")]
    [InlineData("rail", "write it as")]
    [InlineData("rail@-1", "write it as")]
    [InlineData("rail@1,5", "write it as")]
    [InlineData("rail@NaN", "write it as")]
    [InlineData("melt@1", "rail, flat, noise")]
    [InlineData("rail@5-5", "end after it starts")]
    [InlineData("rail@5=3", "has no size")]
    [InlineData("gap:C3@1", "Leave the channel out")]
    [InlineData("rail:Oz@1", "Use one of FC3, FC4")]
    [InlineData("rail:9@1", "no channel '9'")]
    [InlineData("bridge:C3+c3@1", "two electrodes")]
    [InlineData("swap:C3@1", "swap:C3+C4")]
    [InlineData("swap:C3+3@1", "two electrodes")]
    [InlineData("lost@0=5", "a share")]
    [InlineData("lost:C3@0", "Leave the channel out")]
    [InlineData("mains@0,hz=0", "hz=1 to 1000")]
    [InlineData("mains@0,phase=1", "hz=1 to 1000")]
    [InlineData("noise@0,hz=60", "only mains")]
    [InlineData("rail@60", "ends at 60 s")]
    public void A_bad_fault_is_explained(string text, string explanation)
    {
        var error = Assert.Throws<FormatException>(
            () => FaultInjector.Check([Fault.Parse(text)], WearerOptions.DefaultChannels, 60));
        Assert.Contains(explanation, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("noise", 300)]
    [InlineData("muscle", 80)]
    [InlineData("step", 50_000)]
    [InlineData("spike", 109.5)] // 3 samples of 1 mV a second
    public void A_fault_adds_its_size_to_its_channel_for_its_time(string name, double microvoltsRms)
    {
        Frame[] clean = Frames(), spoiled = Frames($"{name}:c3@2-8");
        double Added(int sample, int channel) =>
            (spoiled[sample].Counts[channel] - clean[sample].Counts[channel]) * Frame.MicrovoltsPerCount;

        Assert.Equal(1, Math.Sqrt(Enumerable.Range(500, 1500).Average(i => Math.Pow(Added(i, C3), 2))) / microvoltsRms, 0.05);
        Assert.All(Enumerable.Range(0, clean.Length), i => Assert.Equal(0, Added(i, i is >= 500 and < 2000 ? C3 + 1 : C3)));
    }

    [Fact]
    public void Faults_set_the_flags_that_an_amplifier_would()
    {
        Frame[] frames = Frames("rail:C3@1-2", "noise@1-2", "lead-off:1@2-3", "off@3-4", "gap@4-5", "wrong-rate@5-6");

        Assert.Equal((4L, 0L, 8388607), (frames[250].Railed, frames[250].LeadOff, frames[250].Counts[C3]));
        Assert.Equal((0L, 1L), (frames[500].Railed, frames[500].LeadOff));
        Assert.Equal((255L, 255L), (frames[750].Railed, frames[750].LeadOff));
        Assert.Equal([FrameMarks.Gap, FrameMarks.WrongRate, FrameMarks.None],
            [frames[1000].Marks, frames[1250].Marks, frames[1500].Marks]);
    }

    [Fact]
    public void Flat_holds_gain_scales_and_a_bridge_joins_the_nearest()
    {
        Frame[] clean = Frames(), frames = Frames("flat:C3@1-2", "gain@2-3", "bridge:C3@3");

        Assert.All(frames[250..500], frame => Assert.Equal(clean[250].Counts[C3], frame.Counts[C3]));
        Assert.Equal(clean[600].Counts.Select(counts => 4 * counts), frames[600].Counts);
        Assert.All(frames[750..], frame => Assert.InRange(frame.Counts[C3] - frame.Counts[0], -40, 40));
    }

    [Theory]
    [InlineData("no-wearer", -0.1, 0.1)]
    [InlineData("no-wearer-pink", 0.8, 1)]
    public void With_no_wearer_each_channel_is_noise_of_its_own_and_nothing_is_flagged(string name, double least, double most)
    {
        Frame[] frames = Frames($"{name}@1=5")[250..];
        double[][] noise = [.. Enumerable.Range(0, 8).Select(channel => Centred(frames, channel))];
        double variance = noise.Average(x => Covariance(x, x));

        Assert.Equal(5, Math.Sqrt(variance), 0.4);
        Assert.InRange(noise.Average(x => Covariance(x, x[1..])) / variance, least, most);
        Assert.InRange(Enumerable.Range(1, 7).Average(c => Covariance(noise[0], noise[c])) / variance, -0.1, 0.1);
        Assert.All(frames, frame => Assert.Equal((0L, 0L, FrameMarks.None), (frame.Railed, frame.LeadOff, frame.Marks)));
    }

    [Fact]
    public void A_swap_exchanges_two_channels_and_their_flags()
    {
        Frame[] clean = Frames("lead-off:C3@2"), frames = Frames("lead-off:C3@2", "swap:C3+C4@1");

        Assert.Equal(clean[249].Counts, frames[249].Counts);
        Assert.Equal(((int[])[0, 1, 4, 3, 2, 5, 6, 7]).Select(c => clean[600].Counts[c]), frames[600].Counts);
        Assert.Equal(1L << 4, frames[600].LeadOff);
    }

    [Fact]
    public void Mains_has_its_frequency_harmonics_and_a_size_for_each_channel_even_with_no_wearer()
    {
        Frame[] frames = Frames("mains@0=1000,hz=60.2,harmonics=0.3,spread=3", "no-wearer@0");
        double Peak(int channel, double hertz) => 2 * Centred(frames, channel)
            .Select((x, i) => Complex.FromPolarCoordinates(x, 2 * Math.PI * hertz * i / 250)).Aggregate(Complex.Add).Magnitude
            / frames.Length;
        double[] sizes = [.. Enumerable.Range(0, 8).Select(channel => Peak(channel, 60.2))];

        Assert.All(sizes, size => Assert.InRange(size, 333, 3000));
        Assert.True(sizes.Max() > 2 * sizes.Min());
        Assert.Equal(0.3, Peak(C3, 120.4) / sizes[C3], 0.005);
        Assert.Equal(0.2, Peak(C3, 180.6) / sizes[C3], 0.005);
        Assert.Equal(0, Peak(C3, 60) / sizes[C3], 0.005);
    }

    [Fact]
    public void Lost_frames_are_scattered_and_repeat_the_frame_before()
    {
        Frame[] clean = Frames("mains@0"), frames = Frames("lost@1=0.05", "mains@0");
        int[] lost = [.. Enumerable.Range(251, 2249).Where(i => frames[i].Marks == FrameMarks.Gap)];

        Assert.InRange(lost.Length, 80, 145);
        Assert.InRange(lost.Intersect(lost.Select(i => i + 1)).Count(), 0, 15);
        Assert.All(
            Enumerable.Range(251, 2249),
            i => Assert.Equal((lost.Contains(i) ? frames[i - 1] : clean[i]).Counts, frames[i].Counts));
    }

    private static double[] Centred(Frame[] frames, int channel)
    {
        double mean = frames.Average(frame => frame.Counts[channel]);
        return [.. frames.Select(frame => (frame.Counts[channel] - mean) * Frame.MicrovoltsPerCount)];
    }

    private static double Covariance(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Average();

    private static Frame[] Frames(params string[] faults)
    {
        var session = new CuedSession(new WearerOptions(), 10);
        var injector = new FaultInjector(faults.Select(Fault.Parse), session.Channels, session.Rate);
        Frame[] frames = [.. Enumerable.Range(0, (int)session.Samples).Select(_ => new Frame(8))];
        foreach (Frame frame in frames)
        {
            session.Next(frame);
            injector.Apply(frame);
        }

        return frames;
    }
}
