using EdgeBci.Core.Format2;
using EdgeBci.Core.Image;
using EdgeBci.Core.Kernels;
using EdgeBci.Device.Tests.Endurance;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>Signals, images and states that no wearer or trainer gives.</summary>
public sealed class OverloadTests
{
    private const int FullScale = (1 << 23) - 1;

    private static readonly int[] Extremes =
        [0, 1, -1, 256, 1 << 20, 1 << 26, -(1 << 26), 1 << 28, -(1 << 28), int.MaxValue, int.MinValue];

    [Theory]
    [InlineData(FullScale, 7)]
    [InlineData(FullScale, 125)]
    [InlineData(int.MaxValue, 1)]
    [InlineData(int.MaxValue, 8)]
    public void A_full_scale_square_wave_is_held_at_the_limit_and_leaves_no_trace(int size, int halfPeriod)
    {
        var runtime = Runtime.For(Rig.Auto);
        List<DecisionRow> rows = Play(runtime, Frames(Day, (frame, n) =>
        {
            for (int c = 0; c < 8 && n is >= 5000 and < 10_000; c++)
            {
                frame.Counts[c] = ((n / halfPeriod) + c) % 2 == 0 ? size : -size;
            }
        }));

        Assert.NotEqual(0, runtime.Saturations);
        Assert.DoesNotContain(rows.Between(20.5, 40), row => row.Valid || row.Command != Decision.NoCommand);
        Assert.InRange(rows.Between(50, 120).Count(row => !row.Valid), 0, 5);
        Assert.InRange(Distance(rows.Between(50, 120), Rig.With().Between(50, 120)), 0, 0.2);
    }

    [Fact]
    public void No_signal_overflows_a_sum() => OverflowTrap.Run(PlayWildSignals, Rig.AutoImage, Day);

    [Fact]
    public void No_image_that_loads_overflows_a_sum() => OverflowTrap.Run(PlayWildImages, Rig.AutoImage, Day);

    [Theory]
    [InlineData(-1)]
    [InlineData(-0.2)]
    [InlineData(1)]
    public void Correlations_that_no_signal_can_have_overflow_no_sum(double r) =>
        OverflowTrap.Run(PlayEqualCorrelations, Rig.AutoImage, Day, r);

    // Its values may wrap, and its decisions mean nothing. But a flight log holds states, and anyone can correct a checksum.
    [Fact]
    public void Any_value_in_a_state_under_a_right_checksum_runs()
    {
        var runtime = Rig.Start(Rig.Sample(125, ["C3", "Cz", "C4"]), (ControlKind.Ask, 9000, 5), (ControlKind.Freeze, 0, 7));
        int[][] day = [.. Session(12, rate: 125)[2..5]];
        Play(runtime, Frames(day).Take(810));
        byte[] state = runtime.Save();
        List<Exception> thrown = [];
        for (int at = 4; at < state.Length - 8; at += 4)
        {
            foreach (long value in (long[])[0, -1, 1L << 30, long.MinValue, long.MaxValue])
            {
                byte[] damaged = [.. state];
                BitConverter.GetBytes(value).CopyTo(damaged, at);
                Assert.True(runtime.Restore(Rig.Resealed(damaged)));
                thrown.Add(Record.Exception(() => Play(runtime, Frames(day, (frame, n) => frame.LeadOff = n / 1200).Skip(810))));
            }
        }

        Assert.Empty(thrown.OfType<Exception>().Select(exception => exception.TargetSite?.ToString()).Distinct());
    }

    private static void PlayWildSignals(byte[] image, int[][] day)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Format2Model model = Rig.Open(image).On(new PortableKernels());
            model.WarmUpHops = seed % 3 == 0 ? 8 : 0;
            Play(Runtime.For(model), Wild(day, new Random(seed), 1500).Take(12_000));
        }
    }

    private static void PlayWildImages(byte[] sound, int[][] day)
    {
        var random = new Random(1);
        int accepted = 0;
        for (int attempt = 0; attempt < 500; attempt++)
        {
            byte[] image = [.. sound];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                BitConverter.GetBytes(Extremes[random.Next(Extremes.Length)]).AsSpan(0, random.Next(2) == 0 ? 4 : 1)
                    .CopyTo(image.AsSpan(random.Next(ModelFormat.HeaderBytes, image.Length - 8)));
            }

            if (ModelImage.Load(Rig.Resealed(image), 0, image.Length, out _) is Format2Model model)
            {
                accepted++;
                model.NewKnownAnswerCheck();
                Play(Runtime.For(model.On(new PortableKernels())), Frames(day, (frame, n) => frame.LeadOff = n / 600).Take(900));
            }
        }

        Assert.InRange(accepted, 50, 470);

        // Each field at an end of its range, all at once.
        for (int seed = 0; seed < 30; seed++)
        {
            Format2Model model = Rig.Open(sound).On(new PortableKernels());
            void Sometimes(int[] values, int least, int most)
            {
                for (int i = random.Next(2) * values.Length; i < values.Length; i++)
                {
                    values[i] = seed % 3 == 0 ? least : seed % 3 == 1 || random.Next(2) == 0 ? most : least;
                }
            }

            (model.LogFeatures, model.PriorHops, model.MemoryHops) = (seed % 2 == 0, seed % 5 == 0 ? 65_535 : 2, 65_535);
            foreach (BandConstants band in model.Bands)
            {
                Sometimes(band.Levels, 1 << 8, Format2Layout.MaxLevel);
                Sometimes(band.Basis, short.MinValue, short.MaxValue);
                Array.ForEach(band.Weights, weights => Sometimes(weights, -Format2Layout.MaxWeight, Format2Layout.MaxWeight));
            }

            model.NewKnownAnswerCheck();
            Play(Runtime.For(model), Wild(day, random, 1000).Take(4000));
        }
    }

    private static void PlayEqualCorrelations(byte[] image, int[][] day, double r)
    {
        Format2Model model = Rig.Open(image).On(new PortableKernels());
        foreach (int[] correlation in model.Bands.Select(band => band.Correlation))
        {
            for (int at = 0; at < correlation.Length; at++)
            {
                correlation[at] = at % 9 == 0 ? Correlations.One : (int)(r * Correlations.One);
            }
        }

        KnownAnswerCheck.Run(model);
        Play(Runtime.For(model), Frames(day, Spoil(250, Rig.Mishaps)));
    }

    // After each stretch of so many frames, another mix of gains, extremes, copies and flags.
    private static IEnumerable<Frame> Wild(int[][] day, Random random, int stretch)
    {
        double[] gains = [.. day.Select(_ => 1.0)];
        int kind = 0, flagged = 0;
        return Frames(day, (frame, n) =>
        {
            if (n % stretch == stretch - 1)
            {
                double common = Math.Pow(4, random.Next(-2, 7));
                (kind, flagged) = (random.Next(7), random.Next(2) * random.Next(256) & random.Next(256));
                gains = [.. day.Select(_ => kind == 1 ? Math.Pow(4, random.Next(-3, 7)) : common)];
            }

            for (int c = 0; c < gains.Length; c++)
            {
                int own = kind == 2 ? c / 4 : c;
                frame.Counts[c] = kind == 3 ? Extremes[random.Next(Extremes.Length)]
                    : (int)Math.Clamp((day[own][n] - day[own][0]) * gains[c], int.MinValue, int.MaxValue);
            }

            frame.LeadOff = flagged;
            frame.Marks |= random.Next(40) == 0 ? FrameMarks.Gap : 0;
        });
    }
}
