using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>What <c>train</c> makes with no options of five minutes of the simulated wearer: 8 channels at 250 Hz.</summary>
internal static class DefaultModel
{
    private static readonly Lazy<byte[]> Trained = new(() =>
    {
        var session = new CuedSession(new WearerOptions(), 300);
        var cues = session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name()));
        var recording = Recording.FromCounts("day1", session.Rate, session.Channels, session.ReadCounts(), cues);
        return Trainer.Train([recording], new TrainingSettings()).Image;
    });

    public static byte[] Image => Trained.Value;

    public static CuedSession NextDay(double seconds) => new(new WearerOptions { Day = 2 }, seconds);
}
