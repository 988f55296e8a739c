using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>From frames to band-passed samples: time, offsets, mains and lost frames.</summary>
public sealed class FrontEndTests
{
    [Fact]
    public void Decisions_up_to_a_sample_do_not_depend_on_later_ones()
    {
        const int Hops = 160, Cut = 60 * Hops;
        List<string> whole = Rig.Bits(Runtime.For(Rig.Auto), Frames(Day));
        List<string> changed = Rig.Bits(
            Runtime.For(Rig.Auto), Frames(Day, (frame, n) => frame.Counts[2] += n < Cut ? 0 : (1 + (n % 21)) * 50));

        Assert.Equal(whole[..Hops], changed[..Hops]);
        Assert.NotEqual(whole[Hops], changed[Hops]);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(125)]
    [InlineData(160)]
    [InlineData(250)]
    [InlineData(512)]
    [InlineData(4000)]
    public void An_offset_of_170_mV_changes_no_bit_even_across_lost_frames(double rate)
    {
        const int Offset = (int)(170_000 / Frame.MicrovoltsPerCount);
        Model model = Rig.Sample(rate);
        int[][] day = Session(15, rate: rate);
        int[][] lifted =
            [.. day.Select((channel, c) => channel.Select(count => count + (c % 2 == 0 ? Offset : -Offset)).ToArray())];
        List<string> Bits(int[][] counts) =>
            Rig.Bits(Runtime.For(model), Frames(counts, Spoil(rate, "gap@0-0.3", "lost@0=0.01", "gap@6.1-6.6")));

        Assert.Contains(Play(day, model: model), row => row.Score != 0);
        Assert.Equal(Bits(day), Bits(lifted));
    }

    // 2 mV peak, as it comes out of the front end. Its first hop is the filter's start.
    [Theory]
    [InlineData(100)]
    [InlineData(125)]
    [InlineData(128)]
    [InlineData(160)]
    [InlineData(200)]
    [InlineData(250)]
    [InlineData(256)]
    [InlineData(512)]
    [InlineData(1000)]
    [InlineData(16_000)]
    public void Both_mains_and_each_harmonic_are_removed_and_the_rhythms_pass(double rate)
    {
        int[] hums = [.. ((int[])[50, 60]).SelectMany(mains => Enumerable.Range(1, 12).Select(k => k * mains))];

        Assert.All(hums.Where(hertz => hertz <= Math.Max(60, rate / 2)), hertz => Assert.InRange(Passed(rate, hertz), 0, 0.0001));
        Assert.InRange(Passed(rate, 12), 0.7, 1);
        Assert.InRange(Passed(rate, 24), 0.2, 1);
    }

    [Theory]
    [InlineData(125, 50)]
    [InlineData(160, 60)]
    [InlineData(250, 50.1)]
    [InlineData(250, 59.9)]
    [InlineData(512, 50)]
    public void A_lost_frame_is_predicted_so_that_it_lets_little_hum_through(double rate, double hertz) =>
        Assert.InRange(Passed(rate, hertz, loseEvery: 97), 0, 0.01);

    [Theory]
    [InlineData("mains@0=2000,hz=50,harmonics=0.2")]
    [InlineData("mains@0=2000,hz=60.1")]
    public void Hum_that_calibration_lacked_adds_little_to_the_harm_of_lost_frames(string hum)
    {
        List<DecisionRow> rows = Rig.With(hum, "lost@0=0.01");

        Assert.InRange(rows.Count(row => !row.Valid), 0, rows.Count / 20);
        Assert.InRange(Distance(rows, Rig.With()), 0, 1.25 * Distance(Rig.With("lost@0=0.01"), Rig.With()));
    }

    [Fact]
    public void What_a_lost_frame_holds_reaches_no_decision()
    {
        List<string> Holding(int value) => Rig.Bits(Runtime.For(Rig.Auto), Frames(Day, (frame, n) =>
        {
            if (n % 101 == 100 || n / 100 == 30)
            {
                frame.Marks = FrameMarks.Gap;
                Array.Fill(frame.Counts, value);
            }
        }));

        Assert.Equal(Holding(0), Holding(int.MaxValue));
    }

    [Fact]
    public void Frames_take_no_memory()
    {
        (int[] Counts, long Railed, FrameMarks Marks)[] frames =
            [.. Frames(Day, Spoil(250, Rig.Mishaps)).Select(frame => (frame.Counts.ToArray(), frame.Railed, frame.Marks))];
        var runtime = Runtime.For(Rig.Auto);
        var frame = new Frame(8);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (var kind = ControlKind.Freeze; kind <= ControlKind.Dwell; kind++)
            {
                runtime.Apply(kind, kind == ControlKind.Freeze ? 0 : 4003, runtime.Samples + 100);
            }

            foreach ((int[] counts, long railed, FrameMarks marks) in frames)
            {
                counts.CopyTo(frame.Counts, 0);
                (frame.Railed, frame.Marks) = (railed, marks);
                runtime.Push(frame);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first pass loads .NET's types.
        Allocated();
        Assert.Equal(0, Allocated());
    }

    // The share of a 2 mV wave's amplitude that is left at its largest, after the first hop.
    private static double Passed(double rate, double hertz, int loseEvery = int.MaxValue)
    {
        const double Amplitude = 2000 / Frame.MicrovoltsPerCount;
        var hop = new HopBuffer(Format2Signal.FrontEnd(Schedule.For(rate), 2));
        var frame = new Frame(2);
        List<int> peaks = [];
        for (int n = 1; peaks.Count < 8; n++)
        {
            frame.Counts[0] = (int)Math.Round(Amplitude * Math.Cos(2 * Math.PI * hertz * n / rate));
            frame.Marks = n % loseEvery == 0 ? FrameMarks.Gap : FrameMarks.None;
            if (hop.Add(frame))
            {
                hop.Decimate();
                peaks.Add(hop.Samples.Max(Math.Abs));
                hop.StartNextHop();
            }
        }

        return peaks.Skip(1).Max() / Amplitude;
    }
}
