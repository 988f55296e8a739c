using EdgeBci.Conformance;
using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Portability.Tests;

/// <summary>The conformance program on .NET.</summary>
public class ConformanceTests
{
    private static readonly Func<Digest>[] Parts =
        [Vectors.Driver, Vectors.ModelLoad, Vectors.SignalPath, Vectors.Adaptation, ScriptedHost.Converse];

    // Release 1 printed it on .NET and on nanoCLR.
    [Fact]
    public void ItsChecksumIsThatOfRelease1()
    {
        var all = new Digest();
        Array.ForEach(Parts, part => all.Add(part().Value));

        Assert.Equal("7e5c7674", all.Text);
    }

    [Fact]
    public void ItsModelLoads() => ModelText.Check("KnownModel.cs", KnownModel.Image(), "1", () => SampleModel.Image());

    [Fact]
    public void EachPartHasOutputAndRepeats()
    {
        Digest[] first = [.. Parts.Select(part => part())];

        Assert.All(first, digest => Assert.True(digest.Bytes > 400));
        Assert.Distinct(first.Select(digest => digest.Text));
        Assert.Equal(first.Select(digest => digest.Text), Parts.Select(part => part().Value.ToString("x8", null)));
    }

    [Fact]
    public void ItsSignalMakesTheRuntimeDecideAdaptAndMeetFaults()
    {
        byte[] image = KnownModel.Image();
        var runtime = Runtime.For(ModelImage.Load(image, 0, image.Length, out _));
        IAmplifier amplifier = new ScriptedChip().Amplifier;
        amplifier.Start(24, AmplifierInput.Electrodes, 0xFF);
        var frame = new Frame(8);
        List<SignalState> states = [];
        while (runtime.Samples < 10_000)
        {
            if (amplifier.TryRead(frame) && runtime.Push(frame))
            {
                states.Add(runtime.Decision.State);
            }
        }

        Assert.InRange(states.Count(state => state == SignalState.Ok), states.Count / 2, states.Count);
        Assert.InRange(states.Distinct().Count(), 4, 20);
        Assert.NotEqual(0, runtime.Decision.Drift);
    }
}
