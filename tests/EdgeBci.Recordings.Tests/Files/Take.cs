namespace EdgeBci.Recordings.Tests.Files;

/// <summary>The truth that a test writes in some format: samples in steps of 0.1 uV, and events on samples.</summary>
internal sealed record Take(double Rate, string[] Names, short[][] Steps, (int Sample, int Code)[] Events)
{
    public const double Step = 0.1;

    public int Samples => Steps[0].Length;

    /// <summary>Noise on three channels, with an event of code 1 or 2 at the middle of each second.</summary>
    public static Take Noise(int seconds = 6, int rate = 250, int seed = 1)
    {
        var random = new Random(seed);
        short[] Channel(int offset) =>
            [.. Enumerable.Range(0, seconds * rate).Select(_ => (short)(offset + random.Next(-300, 300)))];
        return new Take(
            rate,
            ["C3", "Cz", "C4"],
            [Channel(0), Channel(20_000), Channel(-12_000)],
            [.. Enumerable.Range(0, seconds).Select(second => ((second * rate) + (rate / 2), 1 + (second % 2)))]);
    }

    public double Microvolts(int channel, int sample) => Math.Round(Steps[channel][sample] * Step, 1);

    public int CodeAt(int sample) => Array.Find(Events, e => e.Sample == sample).Code;
}
