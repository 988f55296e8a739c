using EdgeBci.Core.Format2;
using EdgeBci.Core.Kernels;
using EdgeBci.Models.Images;
using static EdgeBci.Core.Tests.Format2.Rig;
using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>The image and the saved state.</summary>
public sealed class StoredFormTests(ITestOutputHelper output)
{
    [Fact]
    public void The_default_model_fits_in_2_KiB_and_its_state_in_16()
    {
        Model model = Auto;
        int saved = Runtime.For(model).StateBytes;
        long before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(Runtime.For(model));
        long objects = GC.GetAllocatedBytesForCurrentThread() - before;
        output.WriteLine($"Image {AutoImage.Length} B; state {saved} B as saved, and {objects} B as objects");

        Assert.InRange(AutoImage.Length, 1, 2048);
        Assert.InRange(saved, 1, 16_384);
    }

    // With a longest chunk of 1, every frame meets a runtime that knows nothing but the saved state.
    [Theory]
    [InlineData(100, 1, 0)]
    [InlineData(250, 70, 0)]
    [InlineData(250, 5000, 0)]
    [InlineData(160, 40, 24)]
    [InlineData(1000, 300, 0)]
    public void A_new_runtime_for_every_chunk_carries_on_exactly(double rate, int longestChunk, int warmUpHops)
    {
        Model model = rate == 250 ? Auto : Of(SampleModel.Design(rate: rate, format: 2) with { WarmUpHops = warmUpHops });
        int[][] day = Session(70, rate: rate);
        Runtime Started() => Start(
            model, (ControlKind.FalseCommandBudget, 16 << 16, 1), (ControlKind.Dwell, 250, 2), (ControlKind.Ask, 9000, 10),
            (ControlKind.Reset, 0, 22), (ControlKind.Freeze, 1, 42), (ControlKind.Freeze, 0, 44),
            (ControlKind.Adaptation, 1, 50));
        var random = new Random(1);
        Runtime runtime = Started(), whole = Started();
        List<string> decisions = [];
        foreach (Frame frame in Frames(day, Spoil(rate, Mishaps)))
        {
            decisions.AddRange(Bits(runtime, [frame]));
            if (random.Next(longestChunk) == 0)
            {
                byte[] state = runtime.Save();
                runtime = Runtime.For(model);
                Assert.True(runtime.Restore(state));
            }
        }

        Assert.Equal(Bits(whole, Frames(day, Spoil(rate, Mishaps))), decisions);
        Assert.Equal(whole.Save(), runtime.Save());
    }

    [Fact]
    public void A_used_runtime_goes_back_to_an_earlier_state()
    {
        Runtime used = Runtime.For(Auto), fresh = Runtime.For(Auto);
        Play(used, Frames(Day, Spoil(250, Mishaps)));
        Play(fresh, Frames(Day).Take(3001));

        Assert.True(used.Restore(fresh.Save()));
        Assert.Equal(Bits(fresh, Frames(Day).Skip(3001)), Bits(used, Frames(Day).Skip(3001)));
    }

    [Fact]
    public void A_damaged_or_foreign_state_is_refused_and_changes_nothing()
    {
        var runtime = Runtime.For(Auto);
        Play(runtime, Frames(Day).Take(3000));
        byte[] state = runtime.Save(), damaged = Runtime.For(Auto).Save();
        damaged[100] ^= 1;

        Assert.False(runtime.Restore(damaged));
        Assert.False(runtime.Restore(state[..^1]));
        Assert.False(runtime.Restore(Resealed([.. BitConverter.GetBytes(Auto.Checksum + 1), .. state[4..]])));
        Assert.Equal(state, runtime.Save());
    }

    [Fact]
    public void A_model_read_back_to_floating_point_scores_and_commands_as_before()
    {
        Format2Model again = Rig.Open(Quantiser.ToImage(Quantiser.ToDesign(Auto)));

        Assert.InRange(Distance(With(), Play(Day, model: again)), 0, 0.005);
        Assert.Equivalent(Auto.Commands, again.Commands);
        Assert.Equivalent(Auto.Certainty, again.Certainty);
        Assert.Equal(Auto.Training, again.Training);
    }

    [Fact]
    public void The_known_answer_passes_on_either_kernels_and_notices_one_bit()
    {
        bool Passes(Action<Format2Model> change)
        {
            Format2Model model = Auto;
            change(model);
            return KnownAnswerCheck.Run(model).Passed;
        }

        Assert.True(Passes(_ => { }));
        Assert.True(Passes(model => model.Kernels = new PortableKernels()));
        Assert.All(
            (Action<Format2Model>[])
            [
                model => model.PriorHops++, model => model.MainsTaps[1] ^= 1 << 8, model => model.Bands[^1].Sections[1] ^= 1 << 4,
                model => model.Bands[0].Weights[1][0] ^= 1, model => model.Bands[^1].Weights[^1][^1] ^= 1,
                model => model.Bands[0].Basis[8] ^= 1, model => model.Certainty.ProbabilityGain ^= 1 << 4,
            ],
            change => Assert.False(Passes(change)));
    }
}
