using System.Text.RegularExpressions;
using EdgeBci.Conformance;
using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Portability.Tests;

/// <summary>The conformance program on .NET.</summary>
public partial class ConformanceTests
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
    public void ItsModelLoads()
    {
        byte[] image = KnownModel.Image();
        if (Environment.GetEnvironmentVariable("EDGEBCI_RENEW_CONFORMANCE_MODEL") == "1")
        {
            image = SampleModel.Image();
            string path = Path.Combine(Needs.RepositoryRoot, "device", "EdgeBci.Conformance", "KnownModel.cs");
            string text =
                string.Join("\n        + ", Convert.ToHexString(image).Chunk(112).Select(line => $"\"{new string(line)}\""));
            File.WriteAllText(path, HexConstant().Replace(File.ReadAllText(path), text));
        }

        Assert.True(
            ModelImage.Load(image, 0, image.Length, out ModelError error) != null,
            $"{error}. Run this test with EDGEBCI_RENEW_CONFORMANCE_MODEL=1 to write the model again.");
    }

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

    [GeneratedRegex("(?<=Hex =\\s+)\"[^;]*")]
    private static partial Regex HexConstant();
}
