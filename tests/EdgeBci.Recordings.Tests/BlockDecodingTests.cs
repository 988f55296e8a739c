using System.Runtime.InteropServices;
using EdgeBci.Core;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Tests;

/// <summary>The vector paths give what the plain ones give, wherever a value falls in its vector or block.</summary>
public sealed class BlockDecodingTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Counts_are_rounded_and_held_alike()
    {
        double[] edges =
            [0.5, 1.5, -0.5, -2.5, 7.49, 2147483647.4, -2147483648, 1e300, -1e300, double.NaN, double.NegativeInfinity];
        double[] stored = _random.GetItems(edges, 203);
        var signal = new Signal(0, "C3", "uV") { Gain = Frame.MicrovoltsPerCount };
        int[] counts = new int[stored.Length];

        signal.ToCounts(stored, counts);

        Assert.Equal(stored.Select(signal.ToCount), counts);
    }

    [Fact]
    public void Adjacent_16_bit_samples_keep_their_values()
    {
        short[] samples = [short.MinValue, short.MaxValue, .. Enumerable.Range(0, 99).Select(_ => (short)_random.Next())];
        double[] decoded = new double[samples.Length];

        SampleType.Int16.Decode(MemoryMarshal.AsBytes(samples.AsSpan()), sizeof(short), decoded);

        Assert.Equal(samples.Select(sample => (double)sample), decoded);
    }

    [Theory]
    [InlineData(Recording.Missing)]
    [InlineData(1 << 23)]
    public void Rails_and_gaps_are_marked_across_the_edge_of_a_block(int fault)
    {
        int edge = Recording.BlockSamples(1);
        for (int start = edge - 20; start < edge + 20; start++)
        {
            int[] counts = [.. Enumerable.Range(0, edge + 50).Select(n => n >= start && n < start + 5 ? fault : n)];
            List<Played> frames = Played.All(Recording.FromCounts("faulty", 250, ["C3"], [counts]), 250);
            bool lost = fault == Recording.Missing;

            Assert.Equal(counts.Select(count => count == Recording.Missing ? start - 1 : count), frames.Select(f => f.Counts[0]));
            Assert.Equal(
                lost ? Enumerable.Range(start, 5) : Enumerable.Range(start + 2, 3),
                Enumerable.Range(0, frames.Count).Where(n => lost ? frames[n].IsGap : frames[n].Railed != 0));
        }
    }
}
