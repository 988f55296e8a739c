using EdgeBci.Core.Format1;
using EdgeBci.Core.Kernels;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests;

public sealed class SignalPathTests
{
    private const int FullScale = (1 << 23) - 1;

    [Fact]
    public void Decisions_up_to_a_sample_do_not_depend_on_later_ones()
    {
        const int Cut = 10_007;
        List<DecisionRow> whole = Play(Day);
        List<DecisionRow> changed = Play(Day, (frame, n) => frame.Counts[2] += n < Cut ? 0 : n % 21 * 50);

        Assert.Equal(whole.Between(0, Cut / 250.0), changed.Between(0, Cut / 250.0));
        Assert.NotEqual(whole.Between(Cut / 250.0, (Cut / 250.0) + 0.5), changed.Between(Cut / 250.0, (Cut / 250.0) + 0.5));
    }

    [Fact]
    public void Cues_do_not_reach_the_runtime()
    {
        IReadOnlyList<DecisionRow> With(params TimedCue[] cues) =>
            Evaluator.Run(Signals.Model, [new ReplayRun(Frames(Day), cues)]).Decisions;

        Assert.Equal(Play(Day), With());
        Assert.Equal(Play(Day), With(new(3, 4, 0), new(11, 4, 1), new(60, 0, 1)));
    }

    [Theory]
    [InlineData(125)]
    [InlineData(250)]
    [InlineData(2000)]
    public void An_offset_of_170_mV_changes_no_bit(double rate)
    {
        const int Offset = (int)(170_000 / Frame.MicrovoltsPerCount);
        Model model = Load(SampleModel.Image(rate: rate));
        int[][] day = Session(30, rate: rate);
        int[][] lifted =
            [.. day.Select((channel, c) => channel.Select(count => count + (c % 2 == 0 ? Offset : -Offset)).ToArray())];

        Assert.Contains(Play(day, model: model), row => row.Score != 0);
        Assert.Equal(Play(day, model: model), Play(lifted, model: model));
    }

    [Theory]
    [InlineData(FullScale, 7)]
    [InlineData(FullScale, 125)]
    [InlineData(int.MaxValue, 1)]
    [InlineData(int.MaxValue, 8)]
    public void A_full_scale_square_wave_is_held_at_the_limit_and_leaves_no_trace(int size, int halfPeriod)
    {
        var runtime = Runtime.For(Signals.Model);
        List<DecisionRow> rows = Play(runtime, Frames(Day, (frame, n) =>
        {
            Assert.All(((Format1Runtime)runtime).Bands[0].Channels, channel =>
                Assert.True(channel.Energy >= 0 && channel.Roughness >= 0));
            for (int c = 0; c < 8 && n is >= 5000 and < 10_000; c++)
            {
                frame.Counts[c] = ((n / halfPeriod) + c) % 2 == 0 ? size : -size;
            }
        }));

        Assert.NotEqual(0, runtime.Saturations);
        Assert.DoesNotContain(rows.Between(20.5, 40), row => row.Valid || row.Command != Decision.NoCommand);
        Assert.InRange(Distance(rows.Between(50, 120), Play(Day).Between(50, 120)), 0, 0.1);
    }

    // A wrapped value would flip a sign. One that is held keeps the sign of the same wave at a thousandth of the size.
    [Theory]
    [InlineData(FullScale)]
    [InlineData(int.MaxValue)]
    public void The_band_pass_keeps_its_sign_at_full_scale(int size)
    {
        long[] Filtered(int amplitude)
        {
            var runtime = Runtime.For(Signals.Model);
            int[][] wave =
                [.. Day.Select(_ => Enumerable.Range(0, 2000).Select(n => n / 7 % 2 == 0 ? amplitude : -amplitude).ToArray())];
            return [.. Frames(wave).Select(runtime.Push).Select(_ => ((Format1Runtime)runtime).Bands[0].Samples[0])];
        }

        (long Small, long Large)[] both = [.. Filtered(size / 1000 / (size / FullScale)).Zip(Filtered(size))];

        Assert.Contains(both, pair => Math.Abs(pair.Large) == BandPass.Limit);
        Assert.All(both.Where(pair => Math.Abs(pair.Small) > 100), pair => Assert.Equal(pair.Small > 0, pair.Large > 0));
    }

    [Theory]
    [InlineData(125)]
    [InlineData(160)]
    [InlineData(250)]
    [InlineData(256)]
    [InlineData(512)]
    [InlineData(16_000)]
    public void There_are_at_least_four_decisions_a_second(double rate) =>
        Assert.InRange(Play(Session(5, rate: rate), model: Load(SampleModel.Image(rate: rate))).Count, 20, 22);

    [Fact]
    public void Nothing_is_allocated_once_the_model_is_loaded()
    {
        Action<Frame, int> spoil = Spoil(250, "rail:C3@10-30", "gap@40-41", "gain@50", "off@80-85", "bridge:Cz@90-100");
        (int[] Counts, long Railed, FrameMarks Marks)[] frames =
            [.. Frames(Day, spoil).Select(frame => (frame.Counts.ToArray(), frame.Railed, frame.Marks))];
        var runtime = Runtime.For(Signals.Model);
        var frame = new Frame(8);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            runtime.Apply(ControlKind.Reset, 0, runtime.Samples + 100);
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

    [Fact]
    public void The_logarithm_is_within_its_stated_error()
    {
        var random = new Random(1);
        long[] values = [long.MaxValue, .. Enumerable.Range(0, 20_000).Select(i => 1 + (random.NextInt64() >> (i % 63)))];
        foreach (long value in values)
        {
            Assert.Equal(Math.Log(value / 16_777_216.0), Value(Fixed.Ln(value, 24)), 0.0003);
        }
    }
}
