using EdgeBci.Conformance;
using EdgeBci.Core;
using EdgeBci.Core.Kernels;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Portability.Tests;

/// <summary>Format 2's part of the conformance program, on .NET.</summary>
public class Format2ConformanceTests
{
    // Stored models and flight logs depend on these bits.
    [Fact]
    public void ItsChecksumIsPinned()
    {
        var all = new Digest();
        all.Add(Format2Vectors.Kernels(BlockKernels.Default).Value);
        all.Add(Format2Vectors.Session().Value);

        Assert.Equal("f2b94a1c", all.Text);
    }

    [Fact]
    public void ItsModelLoads() => ModelText.Check("KnownFormat2Model.cs", KnownFormat2Model.Image(), "2", MakeImage);

    [Fact]
    public void ItsKernelsGiveTheSameInEachImplementation() =>
        Assert.Equal(Format2Vectors.Kernels(new PortableKernels()).Text, Format2Vectors.Kernels(BlockKernels.Default).Text);

    [Fact]
    public void ItsSessionCommandsAnswersAndMeetsEachNewState()
    {
        Runtime runtime = Format2Vectors.Start();
        var scalp = new ScriptedScalp();
        (SignalState State, AskState Ask, int Command)[] hops =
            [.. Enumerable.Range(0, ScriptedScalp.Seconds * ScriptedScalp.Rate)
            .Where(_ => runtime.Push(scalp.Next()))
            .Select(_ => (runtime.Decision.State, runtime.Decision.Ask, runtime.Decision.Command))];

        Assert.InRange(hops.Count(hop => hop.State == SignalState.Ok), hops.Length / 2, hops.Length);
        Assert.Superset(
            (HashSet<SignalState>)
                [SignalState.Gap, SignalState.LeadOff, SignalState.NoWearer, SignalState.Mismatch, SignalState.Mains],
            hops.Select(hop => hop.State).ToHashSet());
        Assert.Equal(Enum.GetValues<AskState>(), hops.Select(hop => hop.Ask).Distinct().Order());
        Assert.Contains(hops, hop => hop.Command != Decision.NoCommand);
    }

    // A filter for each channel, and a class for each of the channels 1, 2 and 6 falling quiet.
    private static byte[] MakeImage()
    {
        const int Channels = ScriptedScalp.Channels;
        ModelDesign sample = SampleModel.Design([.. CuedSignal.Montage.Take(Channels)], ScriptedScalp.Rate, format: 2);
        BandDesign Band(PassBand band)
        {
            double variance = Math.Pow(1024 * Frame.MicrovoltsPerCount, 2) / 12 * band.Width / (ScriptedScalp.Rate / 2);
            var root = new CorrelationRoot(variance * Matrix<double>.Build.Dense(
                Channels, Channels, (i, j) => (i == j ? 4 : 0) + (i / 4 == j / 4 ? 16 : 0) + 1));
            var (first, second) = Butterworth.BandPass(band, sample.Schedule.WorkingRate);
            return new(band.LowHz, band.HighHz, first, second, root.ExactWhitener, Matrix<double>.Build.DenseIdentity(Channels));
        }

        LinearReadout Quiet(int channel) =>
            new([.. Enumerable.Range(0, 2 * Channels).Select(f => f % Channels == channel ? -0.5 : 0.05)], 0, 0, 0.5);
        return Quantiser.ToImage(sample with
        {
            ClassNames = ["left", "right", "feet"],
            ClassCodes = ["left", "right", "feet"],
            Bands = [Band(new(12, 28)), Band(new(10, 14))],
            Classes = [Quiet(1), Quiet(2), Quiet(6)],
            Task = Quiet(2),
            ScoreReach = 0.3,
        });
    }
}
