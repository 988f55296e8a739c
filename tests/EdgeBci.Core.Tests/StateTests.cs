using EdgeBci.Core.Bytes;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests;

public sealed class StateTests
{
    // Chunks of every size up to the longest end in every phase of a tick, a hop and an update.
    [Theory]
    [InlineData(125, 40)]
    [InlineData(250, 70)]
    [InlineData(250, 5000)]
    [InlineData(1000, 300)]
    [InlineData(200, 60, 50)]
    public void A_new_runtime_for_every_chunk_carries_on_exactly(double rate, int longestChunk, int notchHz = 0)
    {
        Model model = Notched(rate, notchHz);
        int[][] day = Session(60, rate: rate);
        IEnumerable<Frame> Eventful() => Frames(day, Spoil(
            rate, "rail:C3@5-12", "noise:CP4@8-20", "gap@22-22.5", "spike:Cz@25", "gain@28", "bridge:C4@35-42", "off@45-47"));
        Runtime Start()
        {
            var started = Runtime.For(model);
            started.Apply(ControlKind.Freeze, 1, (long)(50 * rate));
            started.Apply(ControlKind.FalseCommandBudget, 16 << 16, (long)(15 * rate));
            return started;
        }

        var random = new Random(1);
        Runtime runtime = Start();
        List<DecisionRow> rows = [];
        foreach (Frame frame in Eventful())
        {
            rows.AddRange(Play(runtime, [frame]));
            if (random.Next(longestChunk) == 0)
            {
                byte[] state = Save(runtime);
                runtime = Runtime.For(model);
                Assert.True(Restore(runtime, state));
            }
        }

        Assert.Contains(rows, row => row.Command != Decision.NoCommand);
        Assert.Equal(Play(Start(), Eventful()), rows);
    }

    [Fact]
    public void A_damaged_or_foreign_state_is_refused_and_changes_nothing()
    {
        var runtime = Runtime.For(Signals.Model);
        Play(runtime, Frames(Day).Take(3000));
        byte[] state = Save(runtime), damaged = Save(Runtime.For(Signals.Model));
        damaged[100] ^= 1;

        Assert.False(Restore(runtime, damaged));
        Assert.False(Restore(runtime, state[..^1]));
        Assert.False(Restore(runtime, Save(Runtime.For(Load(SampleModel.Image(seed: 2))))));
        Assert.Equal(state, Save(runtime));
    }

    [Fact]
    public void The_state_of_eight_channels_fits_in_8_KiB() => Assert.InRange(Runtime.For(Signals.Model).StateBytes, 1, 8192);

    private static bool Restore(Runtime runtime, byte[] state) => runtime.Restore(new ByteReader(state, 0, state.Length));

    private static byte[] Save(Runtime runtime)
    {
        var writer = new ByteWriter(new byte[runtime.StateBytes]);
        runtime.Save(writer);
        return writer.Buffer;
    }
}
