using EdgeBci.Core;
using EdgeBci.Recordings.Playing;

namespace EdgeBci.Recordings.Tests;

/// <summary>A copy of one frame of a playback.</summary>
internal sealed record Played(int[] Counts, long Railed, long LeadOff, FrameMarks Marks)
{
    public bool IsGap => Marks.HasFlag(FrameMarks.Gap);

    public static Played Of(Frame frame) => new([.. frame.Counts], frame.Railed, frame.LeadOff, frame.Marks);

    public static List<Played> All(Recording recording, double? rate = null, int[] channels = null)
    {
        var playback = new Playback(recording, channels ?? [.. Enumerable.Range(0, recording.Channels.Count)], rate);
        List<Played> frames = [];
        while (playback.Next())
        {
            frames.Add(Of(playback.Frame));
        }

        Assert.Equal(playback.Frames, frames.Count);
        return frames;
    }
}
