using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Studio.Tests;

/// <summary>Sessions of one simulated wearer, and the model of the first day.</summary>
internal static class Days
{
    private static readonly Lazy<TrainingResult> First =
        new(() => Trainer.Train([Record(new WearerOptions())], new TrainingSettings()));

    public static TrainingResult Training => First.Value;

    public static ModelFile Model => ModelFile.From(Training.Image);

    /// <param name="events">Changes the cues as they are written down. The wearer follows the true ones.</param>
    /// <param name="names">What the channels are called, if not what they are.</param>
    public static Recording Record(
        WearerOptions options,
        Func<RecordingEvent, RecordingEvent> events = null,
        string[] names = null,
        params IEnumerable<Fault> faults) => Record(options, new CuedSession(options, 400), events, names, faults);

    public static Recording Record(
        WearerOptions options,
        CuedSession session,
        Func<RecordingEvent, RecordingEvent> events = null,
        string[] names = null,
        params IEnumerable<Fault> faults)
    {
        var injector = new FaultInjector(faults, session.Channels, session.Rate);
        int[][] counts = [.. session.Channels.Select(_ => new int[session.Samples])];
        var frame = new Frame(counts.Length);
        for (int sample = 0; session.Next(frame); sample++)
        {
            injector.Apply(frame);
            for (int channel = 0; channel < counts.Length; channel++)
            {
                counts[channel][sample] = frame.Counts[channel];
            }
        }

        IEnumerable<RecordingEvent> cues =
            session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name()));
        return Recording.FromCounts(
            $"day{options.Day}.bdf",
            session.Rate,
            names ?? session.Channels,
            counts,
            cues.Select(events ?? (cue => cue)).OfType<RecordingEvent>());
    }
}
