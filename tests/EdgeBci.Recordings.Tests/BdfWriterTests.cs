using EdgeBci.Core;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Recordings.Tests;

public sealed class BdfWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string File1 => _folder["a.bdf"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(24, 250)]
    [InlineData(8, 252.5)]
    [InlineData(1, 16000)]
    [InlineData(24, 173.61)]
    public void Counts_come_back_exactly_at_every_gain_and_rate(int gain, double rate)
    {
        var random = new Random(1);
        int[] counts = [-8388608, 8388607, 0, -1, .. Enumerable.Range(0, 997).Select(_ => random.Next(-8388608, 8388608))];
        counts = [.. counts.Select(count => count * (24 / gain))];
        using (var writer = BdfWriter.Create(File1, new BdfLayout(rate, ["C3"], gain)))
        {
            Array.ForEach(counts, count => writer.Write([count]));
        }

        var recording = Recording.Open(File1);
        Assert.Equal(counts, recording.ReadAll([0])[0]);
        Assert.Equal(rate, recording.Rate, 1e-5);
        Assert.Empty(recording.Warnings);
        Assert.Equal([1, 1, 0, 0], Played.All(recording).Take(4).Select(frame => frame.Railed));
    }

    [Fact]
    public void An_event_that_is_named_like_our_padding_costs_no_samples()
    {
        int[] counts = [.. Enumerable.Range(0, 500).Select(n => 100 * n)];
        BdfExport.Write(Recording.FromCounts("run", 250, ["C3"], [counts], [new(1.5, 0.5, "BAD_PADDING")]), File1);

        Assert.Equal(counts, Recording.Open(File1).ReadAll([0])[0]);
    }

    [Fact]
    public void Frames_keep_their_flags_and_gaps_in_any_channel_order()
    {
        var random = new Random(2);
        var frame = new Frame(11);
        List<Played> written = [];
        using (var writer =
            BdfWriter.Create(File1, new BdfLayout(250, Enumerable.Range(1, 11).Select(i => $"F{i}")) { KeepFlags = true }))
        {
            for (int n = 0; n < 900; n++)
            {
                frame.Counts[10] = random.Next(1000);
                (frame.Railed, frame.LeadOff) = (random.Next(2048), random.Next(2048));
                frame.Marks = n == 0 ? FrameMarks.Restart : n > 880 ? FrameMarks.Gap : (FrameMarks)(1 << random.Next(4) >> 1);
                writer.Write(frame);
                written.Add(Played.Of(frame));
            }
        }

        List<Played> read = Played.All(Recording.Open(File1), channels: [10, 0]);
        static long Picked(long bits) => ((bits >> 10) & 1) | ((bits & 1) << 1);
        Assert.Equal(written.Select(f => f.Marks), read.Select(f => f.Marks));
        Assert.Equal(
            written.Where(f => !f.IsGap).Select(f => (f.Counts[10], Picked(f.Railed), Picked(f.LeadOff))),
            read.Where(f => !f.IsGap).Select(f => (f.Counts[0], f.Railed, f.LeadOff)));
    }

    [Fact]
    public void A_file_that_is_never_closed_loses_less_than_a_second()
    {
        using var writer = BdfWriter.Create(File1, new BdfLayout(250, ["C3"]));
        writer.Annotate(1.5, 4, "left");
        for (int n = 0; n < 749; n++)
        {
            writer.Write([n * 100]);
        }

        var recording = Recording.Open(File1);
        Assert.Equal(500, recording.Samples);
        Assert.Equal([new RecordingEvent(1.5, 4, "left")], recording.Events);
    }

    [Fact]
    public void Annotations_that_overflow_their_records_are_all_kept()
    {
        RecordingEvent[] events = [.. Enumerable.Range(0, 200).Select(i => new RecordingEvent(i / 200.0, 0, $"größe {i}"))];
        using (var writer = BdfWriter.Create(File1, new BdfLayout(250, ["C3"])))
        {
            writer.WriteGap(10);
            Array.ForEach(new int[240], count => writer.Write([count]));
            Array.ForEach(events, e => writer.Annotate(e.Onset, e.Duration, e.Code));
        }

        var recording = Recording.Open(File1);
        Assert.Equal(events, recording.Events);
        Assert.Equal(250, recording.Samples);
        Assert.Equal([new Gap(0, 10)], recording.Gaps);
    }
}
