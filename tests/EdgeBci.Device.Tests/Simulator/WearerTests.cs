using EdgeBci.Core;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Simulator;

public class WearerTests
{
    [Fact]
    public void Seed_and_day_fix_the_signal()
    {
        static int[][] Counts(int seed, int day) => new CuedSession(new() { Seed = seed, Day = day }, 20).ReadCounts();

        Assert.Equal(Counts(3, 1), Counts(3, 1));
        Assert.NotEqual(Counts(3, 1), Counts(3, 2));
        Assert.NotEqual(Counts(3, 1), Counts(4, 1));
    }

    [Fact]
    public void An_electrode_gives_the_same_signal_in_any_montage()
    {
        int[][] eight = new CuedSession(new WearerOptions(), 5).ReadCounts();
        int[][] two = new CuedSession(new() { Channels = ["Oz", "C3"] }, 5).ReadCounts();
        Assert.Equal(eight[2], two[1]);
    }

    [Theory]
    [InlineData("left", "C4", "C3", 250)]
    [InlineData("right", "C3", "C4", 125)]
    [InlineData("feet", "Cz", "C3", 512)]
    [InlineData("hands", "C3", "Cz", 250)]
    public void Imagery_weakens_the_rhythm_over_its_own_area(string imagery, string over, string elsewhere, double rate)
    {
        double Change(string channel)
        {
            var options = new WearerOptions { Channels = [channel], Rate = rate };
            return Power(new Wearer(options) { Imagery = Imageries.Find(imagery).Value }, 10, 14)
                / Power(new Wearer(options), 10, 14);
        }

        Assert.InRange(Change(over), 0.3, 0.9);
        Assert.True(Change(over) < Change(elsewhere));
    }

    [Fact]
    public void Closing_the_eyes_raises_occipital_alpha()
    {
        var options = new WearerOptions { Channels = ["Oz"] };
        double open = Power(new Wearer(options), 8, 12);
        Assert.InRange(Power(new Wearer(options) { EyesClosed = true }, 8, 12) / open, 5, 10);
        Assert.InRange(Power(new Wearer(options) { AlphaStrength = 0 }, 8, 12) / open, 0, 0.3);
    }

    [Fact]
    public void A_loose_electrode_picks_up_more_mains()
    {
        var options = new WearerOptions { Channels = ["C3"] };
        var loose = new Wearer(options);
        loose.SetImpedance(0, 10 * loose.ImpedanceOhms(0));
        Assert.InRange(Power(loose, 50, 50) / Power(new Wearer(options), 50, 50), 80, 120);
    }

    [Fact]
    public void Cues_are_balanced_shuffled_and_apart()
    {
        var session = new CuedSession(new WearerOptions(), 480);
        IReadOnlyList<PlannedCue> cues = session.Cues;

        Assert.Equal(62, cues.Count);
        Assert.Equal(31, cues.Count(cue => cue.Imagery == Imagery.Left));
        Assert.Contains(cues.Zip(cues.Skip(1)), pair => pair.First.Imagery == pair.Second.Imagery);
        Assert.All(cues.Zip(cues.Skip(1)), pair => Assert.InRange(pair.Second.Onset - pair.First.Onset, 6.99, 8.01));
        Assert.InRange(cues[^1].Onset + cues[^1].Duration, 460, 477);
    }

    [Fact]
    public void Only_the_first_frame_is_a_restart()
    {
        var session = new CuedSession(new WearerOptions(), 1);
        var frame = new Frame(8);
        var marks = new List<FrameMarks>();
        while (session.Next(frame))
        {
            marks.Add(frame.Marks);
        }

        Assert.Equal([FrameMarks.Restart, .. Enumerable.Repeat(FrameMarks.None, 249)], marks);
    }

    /// <summary>The first channel's power at whole frequencies, over a minute of one-second windows.</summary>
    private static double Power(Wearer wearer, int lowHertz, int highHertz)
    {
        double[] second = new double[(int)wearer.Rate];
        double power = 0;
        for (int window = 0; window < 60; window++)
        {
            for (int i = 0; i < second.Length; i++)
            {
                wearer.Next(second.AsSpan(i, 1));
            }

            for (int hertz = lowHertz; hertz <= highHertz; hertz++)
            {
                power += Math.Pow(second.Select((value, i) => value * double.SinPi(2 * hertz * i / wearer.Rate)).Sum(), 2)
                    + Math.Pow(second.Select((value, i) => value * double.CosPi(2 * hertz * i / wearer.Rate)).Sum(), 2);
            }
        }

        return power;
    }
}
